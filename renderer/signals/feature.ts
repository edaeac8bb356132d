import type { UiFeature } from '../stores/registry';
import SignalsPane from './SignalsPane.vue';
import { useTiming } from './store';

export default {
  workspaceTabs: [
    {
      id: 'signals',
      label: 'Signals',
      group: 'Board',
      order: 24,
      component: SignalsPane,
      when: () => useTiming().exists === true,
    },
  ],
  momentMenu(timeNs) {
    const timing = useTiming();
    return timing.exists ? [{ label: 'Show in the timing diagram', run: () => timing.reveal(timeNs) }] : [];
  },
} satisfies UiFeature;
