import type { UiFeature } from '../shell/registry';
import { useStatus } from '../stores/status';
import BusLog from './BusLog.vue';
import MessageLog from './MessageLog.vue';
import { useLogFilters } from './store';

export default {
  bottomTabs: [
    // Any document may have transfers, with a board running or not.
    { id: 'bus', label: 'Bus log', order: 10, component: BusLog, when: () => useStatus().document !== null },
    { id: 'messages', label: 'Messages', order: 20, component: MessageLog },
  ],
  treeMenu: ({ kind, label }) =>
    kind === 'device' ? [{ label: 'Show its transfers', run: () => useLogFilters().showDevice(label) }] : [],
} satisfies UiFeature;
