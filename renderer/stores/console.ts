import { defineStore } from 'pinia';
import { markRaw, ref, watch } from 'vue';
import type { CommandResult } from '../../core/session/console/command';
import { commandLine } from '../../core/session/console/words';
import { request } from '../backend/link';
import { useKept } from './kept';
import { useNotices } from './notices';
import { useStatus } from './status';

export interface TranscriptEntry extends CommandResult {
  id: number;
  /** A control made it, and not the keyboard. */
  fromControl: boolean;
  /** No command, but a mark where the board started again. */
  isRestart?: boolean;
}

const KEPT_ENTRIES = 300;
const KEPT_OUTPUT_CHARACTERS = 100_000;
/** Well within what a browser stores for a page that reloads. */
const KEPT_CHARACTERS = 1_000_000;

function newestOf(entries: readonly TranscriptEntry[]): TranscriptEntry[] {
  let characters = 0;
  const lastDropped = entries.findLastIndex(
    ({ command, output }) => (characters += command.length + output.length) > KEPT_CHARACTERS,
  );
  return entries.slice(lastDropped + 1).slice(-KEPT_ENTRIES);
}

/** The window's one way to change the board. What a control does shows in the transcript, ready for a script. */
export const useConsole = defineStore('console', () => {
  const status = useStatus();
  const transcript = useKept<TranscriptEntry[]>('console.transcript', []);
  /** The typed lines that have not finished. */
  const unfinished = ref<string[]>([]);
  let nextId = (transcript.value.at(-1)?.id ?? 0) + 1;
  let lastStep: { drag: object; id: number } | undefined;

  function append(result: CommandResult, fromControl: boolean, isRestart?: boolean): void {
    const { output } = result;
    const isCut = output.length > KEPT_OUTPUT_CHARACTERS;
    const kept = isCut ? `[the start is left out]\n${output.slice(-KEPT_OUTPUT_CHARACTERS)}` : output;
    const entry = markRaw({ ...result, output: kept, id: nextId++, fromControl, isRestart });
    transcript.value = newestOf([...transcript.value, entry]);
  }

  async function execute(line: string, purpose?: 'amends'): Promise<CommandResult> {
    return (await request('console.run', { lines: [line], purpose }))[0];
  }

  async function runTyped(line: string): Promise<void> {
    unfinished.value.push(line);
    try {
      append(await execute(line), false);
    } finally {
      unfinished.value.splice(unfinished.value.indexOf(line), 1);
    }
  }

  function interrupt(): Promise<unknown> {
    return request('console.interrupt', {});
  }

  /** For a control that shows the outcome itself. */
  async function runLine(line: string): Promise<CommandResult> {
    const result = await execute(line);
    append(result, true);
    return result;
  }

  /** For any other control. The words are quoted as needed, and a failure becomes a notice. */
  async function run(...words: (string | number)[]): Promise<CommandResult> {
    const result = await runLine(commandLine(...words));
    // A write that waits for `bench confirm` has its own dialog, which a notice would cover.
    if (result.error && !result.awaitsConfirmation) useNotices().show('error', result.error.message);
    return result;
  }

  /** One step of a drag, which is any object that stays the same throughout. A drag leaves one line, not a hundred. */
  async function setByDrag(drag: object, signal: string, value: number): Promise<void> {
    const amended = lastStep?.drag === drag && lastStep.id === nextId - 1 ? lastStep.id : undefined;
    const result = await execute(commandLine('set', signal, value), amended === undefined ? undefined : 'amends');
    if (result.error) useNotices().show('error', result.error.message);
    else transcript.value = transcript.value.filter(({ id }) => id !== amended);
    lastStep = result.error ? undefined : { drag, id: nextId };
    append(result, true);
  }

  function clear(): void {
    transcript.value = [];
  }

  /** The transcript belongs to a board, and so outlasts its restarts. */
  watch([() => status.boardCount, () => status.restartCount], ([board], [boardBefore]) => {
    const last = transcript.value.at(-1);
    if (board === boardBefore && last && !last.isRestart)
      append({ command: '', traits: {}, output: '', error: null }, true, true);
  });

  return { transcript, unfinished, runTyped, interrupt, runLine, run, setByDrag, clear };
});
