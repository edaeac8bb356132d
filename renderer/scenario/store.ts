import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { baseName } from '../../core/board/files';
import { chooseFile } from '../files/dialogs';
import { request } from '../backend/link';
import { useView } from '../backend/use-view';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';

export const useScenario = defineStore('scenario', () => {
  const status = useStatus();
  const workspace = useWorkspace();
  const view = useView('scenario', {});
  /** The board's own, and the scripts that the user has opened. */
  const choices = shallowRef<{ path: string; title: string }[]>([]);
  const chosenPath = ref('');
  const fromStart = ref(true);
  const script = computed(() => view.value?.script ?? null);
  /** Of the chosen one. */
  const state = computed(() => (script.value?.path === chosenPath.value ? (view.value?.state ?? null) : null));

  /** Carries on with the chosen scenario if it is paused, and else starts it. */
  async function play(oneLine: boolean = false): Promise<void> {
    if (state.value !== 'paused')
      await request('scenario.load', { path: chosenPath.value, fromStart: fromStart.value });
    workspace.showBottomTab('scenario');
    await request('scenario.play', { oneLine });
  }

  async function open(): Promise<void> {
    const path = await chooseFile({ purpose: 'open', title: 'Open a scenario', filters: [] });
    if (path === null) return;
    await request('scenario.load', { path, fromStart: fromStart.value });
    const others = choices.value.filter((choice) => choice.path !== path);
    choices.value = [...others, { path, title: baseName(path) }];
    chosenPath.value = path;
    workspace.showBottomTab('scenario');
  }

  watch(
    // Save as takes the scenarios along.
    [() => status.generation, () => status.document?.path],
    async () => {
      choices.value = await request('scenario.list', {});
      chosenPath.value = script.value?.path ?? choices.value[0]?.path ?? '';
    },
    { immediate: true },
  );

  return {
    choices,
    chosenPath,
    fromStart,
    script,
    state,
    speed: computed(() => view.value?.speed ?? null),
    play,
    open,
  };
});
