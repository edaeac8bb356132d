<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import AppButton from '../components/AppButton.vue';
import AppIcon from '../components/AppIcon.vue';
import { request } from '../backend/link';
import { counted } from '../components/format';
import { useResize } from '../components/use-resize';
import { useConsole } from '../stores/console';
import { useNotices } from '../stores/notices';
import { useWaiting } from '../stores/waiting';
import CommandInput from './CommandInput.vue';

const SUGGESTIONS = ['sensors', 'dmesg', 'help'];

const shell = useConsole();
const notices = useNotices();
const waiting = useWaiting();
const scroller = ref<HTMLElement>();
const candidates = ref<string[]>([]);

/** A long command may also be a control's, a scenario's, or one from before the page was reloaded. */
const unfinished = computed(() => {
  const { underWay, queuedLines } = waiting;
  if (!underWay) return shell.unfinished.map((line) => ({ line, state: '…' }));
  const first = { line: underWay.line, state: underWay.percent === null ? '…' : `… ${underWay.percent}%` };
  return [first, ...queuedLines.map((line) => ({ line, state: 'queued' }))];
});

async function copyScript(): Promise<void> {
  const script = await request('console.script', {});
  if (script === '') return notices.show('info', 'No command has worked since the board started');
  await navigator.clipboard.writeText(script);
  notices.show('info', `Copied a script of ${counted(script.split('\n').length - 1, 'line')}`);
}

async function interruptUnlessCopying(): Promise<void> {
  if (getSelection()?.isCollapsed !== false) await shell.interrupt();
}

function showEnd(): void {
  scroller.value?.scrollTo({ top: scroller.value.scrollHeight });
}

watch([() => shell.transcript, () => unfinished.value.length, candidates, scroller], showEnd, { flush: 'post' });
useResize(scroller, showEnd);
</script>

<template>
  <section class="pane" aria-label="Console">
    <div class="toolbar">
      <h2 class="grow">Console</h2>
      <AppButton
        v-if="unfinished.length > 0"
        class="interrupt"
        kind="quiet"
        icon="stop"
        label="Stop waiting, and drop the commands that follow (Ctrl+C)"
        @click="shell.interrupt"
        >Interrupt</AppButton
      >
      <template v-if="shell.transcript.length > 0">
        <AppButton kind="quiet" icon="copy" label="Copy the commands that worked" @click="copyScript" />
        <AppButton kind="quiet" icon="trash" label="Clear (Ctrl+L)" @click="shell.clear" />
      </template>
    </div>
    <div
      ref="scroller"
      class="scroll transcript"
      role="log"
      tabindex="0"
      aria-label="Transcript"
      @keydown.ctrl.c.exact="interruptUnlessCopying"
    >
      <p v-if="shell.transcript.length + unfinished.length === 0" class="muted">
        Type what you would on a BMC, or try
        <template v-for="(line, index) in SUGGESTIONS" :key="line">
          <button class="mono link" @click="shell.runTyped(line)">{{ line }}</button>{{
            index < SUGGESTIONS.length - 1 ? ', ' : '.'
          }}
        </template>
        What you change with the controls shows here as commands.
      </p>
      <div v-for="entry in shell.transcript" :key="entry.id" v-memo="[]" class="mono">
        <p v-if="entry.isRestart" class="faint restart">the board restarted</p>
        <pre v-else class="command" :class="{ muted: entry.fromControl }">{{ entry.command }}</pre>
        <pre v-if="entry.output">{{ entry.output }}</pre>
        <pre v-if="entry.stderr" class="faint wrapped">{{ entry.stderr }}</pre>
        <div v-if="entry.error" class="danger failure">
          <AppIcon name="error" :size="12" />
          <pre class="wrapped">{{ entry.error.message }} <span class="faint">({{ entry.error.code }})</span></pre>
        </div>
      </div>
      <pre
        v-for="({ line, state }, index) in unfinished"
        :key="index"
        class="mono command">{{ line }} <span class="faint">{{ state }}</span></pre>
      <pre v-if="candidates.length > 0" class="mono muted wrapped">{{ candidates.join('  ') }}</pre>
    </div>
    <CommandInput @candidates="candidates = $event" />
  </section>
</template>

<style scoped>
.toolbar {
  gap: 2px;
  padding-left: 10px;
  background: var(--chrome);
}

h2 {
  font: inherit;
}

/* Most commands are over before it shows. */
.interrupt {
  animation: appear 0.3s step-end;
}

@keyframes appear {
  from {
    visibility: hidden;
  }
}

.transcript {
  contain: strict;
  padding: 6px 4px 6px 10px;
}

/* Small enough for a line of i2cdump in a window 1280 wide. */
.transcript > .mono {
  font-size: var(--size-small);
  line-height: 16px;
}

.command,
.wrapped {
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}

.command {
  margin-top: 2px;
}

.command::before {
  content: '# ';
  color: var(--accent);
}

.restart {
  display: flex;
  align-items: center;
  gap: 1ch;
  margin: 4px 6px 2px 0;
}

.restart::before,
.restart::after {
  flex: 1;
  border-top: 1px solid var(--line);
  content: '';
}

.failure {
  display: flex;
  gap: 4px;
}

.failure svg {
  margin-top: 2px;
}
</style>
