import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useView } from '../backend/use-view';

/** What the backend has open, and the state of its clock. */
export const useStatus = defineStore('status', () => {
  const view = useView('status', {});
  return {
    isKnown: computed(() => view.value !== null),
    document: computed(() => view.value?.document ?? null),
    /** Changes whenever another document is opened. */
    generation: computed(() => view.value?.generation ?? 0),
    /** As `generation`, but a reload or a stand-in is still the same board. */
    boardCount: computed(() => view.value?.boardCount ?? 0),
    /** How often that board has started again. */
    restartCount: computed(() => view.value?.restartCount ?? 0),
    /** The board is the example that a first start opens. */
    isFirstExample: computed(() => view.value?.isFirstExample ?? false),
    hasSession: computed(() => view.value?.hasSession ?? false),
    /** A board is running that commands may change. */
    isLive: computed(() => (view.value?.hasSession ?? false) && view.value?.frozen === null),
    frozen: computed(() => view.value?.frozen ?? null),
    warnings: computed(() => view.value?.warnings ?? []),
    running: computed(() => view.value?.running ?? false),
    speed: computed(() => view.value?.speed ?? 1),
  };
});
