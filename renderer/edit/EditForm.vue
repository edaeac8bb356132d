<script setup lang="ts">
import { ref, useId, watch } from 'vue';
import type { Edit } from '../../core/edit/edits';
import AppButton from '../components/AppButton.vue';
import AppDialog from '../components/AppDialog.vue';
import { HostError, request } from '../host/link';
import { useStatus } from '../stores/status';
import { useEditor } from './store';

/** A dialog that makes one edit. `edit` is null until the fields are complete. A refusal shows here, and loses nothing. */
const { edit } = defineProps<{ title: string; action: string; edit: Edit | null; width?: number }>();
const emit = defineEmits<{ done: [] }>();
const editor = useEditor();
const status = useStatus();
const id = useId();
const problem = ref('');
const isBusy = ref(false);

async function submit(): Promise<void> {
  const wanted = edit;
  if (!wanted || isBusy.value) return;
  isBusy.value = true;
  try {
    if (status.document === null) await request('edit.new', {});
    if (!(await editor.apply(wanted))) return;
    emit('done');
    editor.dialog = null;
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    problem.value = error.message.replace(/^[^:]+\.(ya?ml|json): /i, '');
  } finally {
    isBusy.value = false;
  }
}

watch(
  () => JSON.stringify(edit),
  () => (problem.value = ''),
);
</script>

<template>
  <AppDialog :title="title" :width="width ?? 460" @close="editor.dialog = null">
    <form :id="id" @submit.prevent="submit"><slot /></form>
    <p v-if="problem" class="danger" role="alert">{{ problem }}</p>
    <template #actions>
      <AppButton @click="editor.dialog = null">Cancel</AppButton>
      <AppButton kind="primary" type="submit" :form="id" :disabled="!edit || isBusy">{{ action }}</AppButton>
    </template>
  </AppDialog>
</template>

<style scoped>
form {
  display: grid;
  grid-template-columns: 60px minmax(0, 1fr);
  align-items: baseline;
  gap: 8px 10px;
}

form :deep(.wide) {
  grid-column: 1 / -1;
}
</style>
