import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import type { ParamsOf, Requests } from '../../main/modules/contract';
import { unanswered, type Asked } from '../backend/link';
import { useView } from '../backend/use-view';
import { useStatus } from './status';

/** The requests, besides commands, that take their turn on the board. */
const TURN_TAKERS: Partial<Record<keyof Requests, string>> = {
  'edit.apply': 'an edit',
  'source.apply': 'an edit',
  'edit.undo': 'Undo',
  'edit.redo': 'Redo',
  'recording.start': 'the start of the recording',
  'recording.stop': 'the end of the recording',
};

function linesOf({ name, params }: Asked): string[] {
  const run = name === 'console.run' ? (params as ParamsOf<Requests['console.run']>) : undefined;
  return !run || run.purpose === 'shows' ? [] : run.lines;
}

/** The long command that has the board, and what the user has asked for since. */
export const useWaiting = defineStore('waiting', () => {
  const status = useStatus();
  const underWay = useView('console.underWay', {});
  const pausedDuring = ref<string>();
  const isPausing = computed(() => pausedDuring.value !== undefined && underWay.value !== null);

  const queuedLines = computed(() => {
    const line = underWay.value?.line.trim();
    const lines = line === undefined ? [] : [...unanswered.values()].flatMap(linesOf);
    const own = lines.findIndex((each) => each.trim() === line);
    return lines.filter((_each, index) => index !== own);
  });
  const queued = computed(() => {
    const others = underWay.value ? [...unanswered.values()].flatMap(({ name }) => TURN_TAKERS[name] ?? []) : [];
    return [...(isPausing.value ? ['Pause'] : []), ...others, ...queuedLines.value];
  });

  watch(
    () => status.running,
    (running) => (pausedDuring.value = running ? undefined : underWay.value?.line),
  );
  watch(underWay, (now) => now?.line === pausedDuring.value || (pausedDuring.value = undefined));

  return { underWay, isPausing, queuedLines, queued };
});
