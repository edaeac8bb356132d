<script setup lang="ts">
import { computed, onBeforeUnmount, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { baseName } from '../../core/board/files';
import type { ChipFile } from '../../core/tools/edit/chip-files';
import { request } from '../backend/link';
import { useView } from '../backend/use-view';
import AppButton from '../components/AppButton.vue';
import AppIcon from '../components/AppIcon.vue';
import { useEditor } from '../edit/store';
import { formatShortcut } from '../shell/shortcuts';
import { useStatus } from '../stores/status';
import { useSource } from './store';
import { TextEditor, type Owner } from './text-editor';

const OFFERED_FILES = 2;

const [source, editor, { generation, boardCount }] = [useSource(), useEditor(), useStatus()];
const state = useView('source', {});
const host = useTemplateRef('host');
const text = shallowRef<TextEditor>();
const typist = crypto.randomUUID();
const chipFiles = shallowRef<ChipFile[]>([]);
const unanswered = ref(0);
/** Of the text on show. */
const seenVersion = ref(0);

/** Null while it speaks of a text that has been typed over since. */
const current = computed(() => {
  const isCurrent = unanswered.value === 0 && state.value?.generation === generation;
  return isCurrent && state.value && state.value.version >= seenVersion.value ? state.value : null;
});

const spot = computed(() => {
  const { fault, fileName } = state.value ?? {};
  return fault?.line !== undefined && fault.file === fileName ? { ...fault, line: fault.line } : undefined;
});

const faultPlace = computed(() => {
  const { fault, fileName } = state.value ?? {};
  if (!fault || fault.file === fileName) return '';
  return `${baseName(fault.file)}${fault.line === undefined ? '' : `:${fault.line}`}: `;
});

async function send(typed: string): Promise<void> {
  unanswered.value++;
  try {
    seenVersion.value = await request('source.type', {
      text: typed,
      typist,
      seenVersion: seenVersion.value,
      generation,
    });
  } finally {
    unanswered.value--;
  }
}

async function finish(how: 'apply' | 'discard'): Promise<void> {
  text.value?.focus();
  await request(`source.${how}`, {});
}

async function bringIn({ chip }: ChipFile): Promise<void> {
  text.value?.focus();
  await request('edit.apply', { edit: { kind: 'inline-chip', chip } });
}

const owner: Owner = {
  onTyped: (typed) => void send(typed),
  complete: (typed, offset) => request('source.complete', { text: typed, offset }),
  apply: () => void finish('apply'),
  step: (direction) => void editor.step(direction),
};

watch([current, host], ([now, element]) => {
  if (!now || !element) return;
  if (!text.value) {
    const bookmark = source.bookmark?.boardCount === boardCount ? source.bookmark : undefined;
    text.value = new TextEditor(element, now.text, owner, bookmark);
    if (document.activeElement === element.closest('[data-focus]')) text.value.focus();
  }
  text.value.show(now.text);
  text.value.mark(spot.value);
  seenVersion.value = now.version;
});

watch([text, () => source.wantedLine], ([shown, line]) => {
  if (!shown || line === null) return;
  source.wantedLine = null;
  // After a menu has handed the keyboard back.
  setTimeout(() => shown.goTo({ line }));
});

watch(
  () => state.value?.isApplied && state.value.version,
  async (version) => version && (chipFiles.value = await request('source.chipFiles', {})),
);

onBeforeUnmount(() => {
  if (text.value) source.bookmark = { ...text.value.bookmark, boardCount };
  text.value?.destroy();
});
</script>

<template>
  <div class="pane">
    <div ref="host" class="text" data-focus-first />
    <div v-if="state" class="row bar" :class="{ broken: state.fault, held: state.upsets.length > 0 }">
      <p v-if="state.fault" class="row grow" role="alert">
        <AppIcon name="error" class="danger" />
        <button v-if="spot" type="button" class="link" @click="text?.goTo(spot)">
          Line {{ spot.line }}{{ spot.column === undefined ? '' : `, column ${spot.column}` }}
        </button>
        <span class="grow">
          {{ faultPlace }}{{ state.fault.reason }} <span class="muted">· The last good board runs on.</span>
        </span>
      </p>
      <p v-else-if="state.upsets.length > 0" class="row grow" role="status">
        <AppIcon name="warning" class="warning" />
        <span class="grow"><b>Not applied yet.</b> {{ state.upsets.join(' ') }}</span>
      </p>
      <p v-else class="row grow faint">
        <span class="clip" :title="state.fileName">{{ baseName(state.fileName) }}</span>
        <span class="grow clip">· {{ state.isApplied ? 'The board runs this text' : 'Not applied yet' }}</span>
        <AppButton
          v-for="one in chipFiles.slice(0, OFFERED_FILES)"
          :key="one.chip"
          kind="quiet"
          icon="file"
          label="Copies this own chip's file into the board, to be edited here"
          @click="bringIn(one)"
        >
          Bring in {{ baseName(one.file) }}
        </AppButton>
        <kbd>Ctrl+Space completes</kbd>
      </p>
      <AppButton
        v-if="state.fault || state.upsets.length > 0"
        label="Back to the text that runs"
        @click="finish('discard')"
      >
        Discard
      </AppButton>
      <AppButton
        v-if="state.upsets.length > 0"
        kind="primary"
        :label="formatShortcut('Mod+Enter')"
        @click="finish('apply')"
      >
        Apply
      </AppButton>
    </div>
  </div>
</template>

<style scoped>
.text {
  flex: 1;
  min-height: 0;
}

.bar {
  flex: none;
  min-height: var(--height-bar);
  padding: 3px 8px 3px 10px;
  border-top: 1px solid var(--line);
  overflow-wrap: anywhere;
}

.broken {
  background: var(--danger-soft);
}

.held {
  background: var(--warning-soft);
}

.link {
  flex: none;
}
</style>
