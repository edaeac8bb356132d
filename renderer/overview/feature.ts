import { defineStore } from 'pinia';
import { useView } from '../backend/use-view';
import type { UiFeature } from '../stores/registry';
import OverviewPane from './OverviewPane.vue';

const usePlant = defineStore('plant', () => ({ exists: useView('plant.exists', {}) }));

export default {
  workspaceTabs: [
    {
      id: 'overview',
      label: 'Overview',
      group: 'Board',
      order: 22,
      component: OverviewPane,
      when: () => usePlant().exists === true,
    },
  ],
} satisfies UiFeature;
