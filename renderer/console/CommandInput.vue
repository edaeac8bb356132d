<script setup lang="ts">
import { ref } from 'vue';
import { request } from '../backend/link';
import { usePreference } from '../backend/preferences';
import { useConsole } from '../stores/console';
import { useKept } from '../stores/kept';
import { useStatus } from '../stores/status';

const KEPT_LINES = 100;
const LONGEST_KEPT_LINE = 300;
const MOST_CANDIDATES = 200;
const PROMPT = '$ ';

const emit = defineEmits<{ candidates: [names: string[]] }>();
const shell = useConsole();
const status = useStatus();
const history = usePreference<string[]>('console.history', []);
const input = ref<HTMLTextAreaElement>();
const text = useKept('console.line', '');
let stepsBack = 0;
let setAside = '';
/** The line to which Tab has found nothing to add. */
let uncompletable = '';

/** In a paste from the manual, the commands are the lines with a prompt, and the rest is their output. */
function commandsIn(typed: string): string[] {
  const lines = typed.split('\n').filter((line) => line.trim() !== '');
  if (!lines.at(0)?.startsWith(PROMPT)) return lines;
  return lines.filter((line) => line.startsWith(PROMPT)).map((line) => line.slice(PROMPT.length));
}

/** Several lines, as from a paste, run one after another. */
async function submit(): Promise<void> {
  const lines = commandsIn(text.value);
  // First, since the backend answers in order and would otherwise refresh its views for the history before it ran them.
  const runs = lines.map((line) => (line.trim() === 'clear' ? shell.clear() : shell.runTyped(line)));
  const remembered = lines.filter((line) => line.length <= LONGEST_KEPT_LINE);
  history.value = [...history.value.filter((line) => !lines.includes(line)), ...remembered].slice(-KEPT_LINES);
  dropLine();
  await Promise.all(runs);
}

function dropLine(): void {
  text.value = uncompletable = '';
  stepsBack = 0;
  emit('candidates', []);
}

/** With text selected, Ctrl+C still copies. */
async function interrupt(): Promise<void> {
  if (input.value?.selectionStart !== input.value?.selectionEnd) return;
  dropLine();
  await shell.interrupt();
}

function recall(event: KeyboardEvent, step: number): void {
  if (text.value.includes('\n')) return;
  event.preventDefault();
  if (stepsBack === 0) setAside = text.value;
  stepsBack = Math.max(0, Math.min(history.value.length, stepsBack + step));
  text.value = stepsBack === 0 ? setAside : history.value[history.value.length - stepsBack];
}

/** As in a shell: the last line that holds what was typed and, pressed again, the one before it. */
function searchBack(): void {
  const isSearching = stepsBack > 0 && text.value === history.value[history.value.length - stepsBack];
  if (!isSearching) [stepsBack, setAside] = [0, text.value];
  const found = history.value
    .slice(0, history.value.length - stepsBack)
    .findLastIndex((line) => line.includes(setAside));
  if (found < 0) return;
  stepsBack = history.value.length - found;
  text.value = history.value[found];
}

/** Once it has nothing to add, Tab moves on, so that the keyboard is never trapped here. */
async function complete(event: KeyboardEvent): Promise<void> {
  const typed = text.value;
  if (typed === '' || typed === uncompletable) return void (uncompletable = '');
  event.preventDefault();
  const caret = input.value?.selectionStart ?? typed.length;
  const { line, candidates } = await request('console.complete', { line: typed.slice(0, caret) });
  if (text.value !== typed || !input.value) return;
  input.value.value = text.value = line + typed.slice(caret);
  if (text.value === typed) uncompletable = typed;
  input.value.setSelectionRange(line.length, line.length);
  const rest = candidates.length > MOST_CANDIDATES ? [`and ${candidates.length - MOST_CANDIDATES} more`] : [];
  emit('candidates', candidates.length > 1 ? [...candidates.slice(0, MOST_CANDIDATES), ...rest] : []);
}
</script>

<template>
  <label class="mono prompt">
    <span aria-hidden="true">#</span>
    <textarea
      ref="input"
      v-model="text"
      data-focus="console"
      aria-label="Command"
      spellcheck="false"
      :rows="Math.min(text.split('\n').length, 5)"
      :disabled="!status.isLive"
      :placeholder="status.frozen ?? 'Tab completes, ↑ recalls'"
      @keydown.enter.exact.prevent="submit"
      @keydown.tab.exact="complete"
      @keydown.up.exact="recall($event, 1)"
      @keydown.down.exact="recall($event, -1)"
      @keydown.ctrl.r.exact.prevent="searchBack"
      @keydown.ctrl.n.exact.prevent="recall($event, -1)"
      @keydown.ctrl.c.exact="interrupt"
      @keydown.esc.exact="dropLine"
      @keydown.ctrl.l.prevent="shell.clear"
    />
  </label>
</template>

<style scoped>
.prompt {
  display: flex;
  flex: none;
  gap: 1ch;
  padding: 5px 10px 4px;
  border-top: 1px solid var(--line);
}

.prompt:focus-within {
  box-shadow: inset 0 0 0 1px var(--accent);
}

span {
  color: var(--accent);
}

textarea {
  flex: 1;
  min-width: 0;
  padding: 0;
  overflow: hidden;
  border: 0;
  background: none;
  outline: none;
  white-space: pre;
  resize: none;
}
</style>
