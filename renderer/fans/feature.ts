import type { UiFeature } from '../stores/registry';
import FansPane from './FansPane.vue';
import { useFans } from './store';

export default {
  workspaceTabs: [
    { id: 'fans', label: 'Fans', group: 'BMC', order: 31, component: FansPane, when: () => useFans().exists },
  ],
} satisfies UiFeature;
