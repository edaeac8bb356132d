import type { UiFeature } from '../stores/registry';
import PlotsPane from './PlotsPane.vue';
import { usePlots } from './store';

export default {
  workspaceTabs: [
    { id: 'plots', label: 'Plots', order: 35, component: PlotsPane, when: () => usePlots().state !== null },
  ],
} satisfies UiFeature;
