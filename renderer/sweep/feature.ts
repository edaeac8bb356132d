import { useRecording } from '../recording/store';
import type { UiFeature } from '../stores/registry';
import SweepPane from './SweepPane.vue';

export default {
  workspaceTabs: [
    {
      id: 'sweep',
      label: 'Sweep',
      group: 'Bench',
      order: 62,
      component: SweepPane,
      when: () => useRecording().showsBoard,
    },
  ],
} satisfies UiFeature;
