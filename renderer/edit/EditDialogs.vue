<script setup lang="ts">
import { onMounted, onUnmounted } from 'vue';
import { activeTextField } from '../shell/text-fields';
import AddBusDialog from './AddBusDialog.vue';
import AddChipDialog from './AddChipDialog.vue';
import { canTakeDump } from './additions';
import DumpDialog from './DumpDialog.vue';
import MoveDialog from './MoveDialog.vue';
import NameDialog from './NameDialog.vue';
import { useEditor } from './store';
import ValuesDialog from './ValuesDialog.vue';

const DUMP_ROW = /\b[\da-f][08]:\s+([\da-fx]{2,4}\s+){2}/i;
const editor = useEditor();

/** A dump can be pasted anywhere but into a text field. */
function onPaste(event: ClipboardEvent): void {
  const { clipboardData } = event;
  const isTaken = activeTextField() || document.querySelector('[role=dialog]');
  const text = clipboardData?.getData('text') ?? '';
  if (isTaken || !canTakeDump() || !DUMP_ROW.test(text)) return;
  // Or it would go into the dialog's field a second time.
  event.preventDefault();
  editor.dialog = { kind: 'dump', text };
}

onMounted(() => document.addEventListener('paste', onPaste));
onUnmounted(() => document.removeEventListener('paste', onPaste));
</script>

<template>
  <AddChipDialog v-if="editor.dialog?.kind === 'add'" :first-search="editor.dialog.search" />
  <AddBusDialog v-else-if="editor.dialog?.kind === 'add-bus'" />
  <DumpDialog v-else-if="editor.dialog?.kind === 'dump'" :pasted="editor.dialog.text" />
  <MoveDialog v-else-if="editor.dialog?.kind === 'move'" :node="editor.dialog.node" />
  <ValuesDialog v-else-if="editor.dialog?.kind === 'values'" :device="editor.dialog.node.label" />
  <NameDialog v-else-if="editor.dialog?.kind === 'rename'" :device="editor.dialog.node.label" />
  <NameDialog v-else-if="editor.dialog?.kind === 'name-board'" />
</template>
