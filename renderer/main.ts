import 'splitpanes/dist/splitpanes.css';
import './styles/tokens.css';
import './styles/base.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import { connect } from './backend/link';
import { loadPreferences } from './backend/preferences';
import AppShell from './shell/AppShell.vue';
import { keepFocus } from './stores/focus';
import { register, type UiFeature } from './stores/registry';
import { useNotices } from './stores/notices';

const app = createApp(AppShell).use(createPinia());
const notices = useNotices();

// A request that fails with no one to catch it is shown, so no handler has to do that itself.
app.config.errorHandler = notices.report;
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  notices.report(event.reason);
});

register(Object.values(import.meta.glob<UiFeature>('./*/feature.ts', { eager: true, import: 'default' })));
connect();
void loadPreferences().finally(() => {
  app.mount('#app');
  keepFocus();
});
