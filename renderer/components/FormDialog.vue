<script setup lang="ts">
import { useId } from 'vue';
import { useWaiting } from '../stores/waiting';
import AppButton from './AppButton.vue';
import AppDialog from './AppDialog.vue';
import WaitingNote from './WaitingNote.vue';

/**
 * A dialog of labels and their controls, in two columns. A child of class `wide` takes both, and one of class
 * `unlabelled` the second alone.
 */
defineProps<{
  title: string;
  /** What the button that submits says: `Inject`. */
  action: string;
  width?: number;
  /** Why the fields were turned down. */
  problem?: string | null;
  disabled?: boolean;
}>();
defineEmits<{ submit: []; close: [] }>();
const id = useId();
const waiting = useWaiting();
</script>

<template>
  <AppDialog :title="title" :width="width" @close="$emit('close')">
    <form :id="id" @submit.prevent="$emit('submit')"><slot /></form>
    <slot name="notes" />
    <WaitingNote />
    <p v-if="problem" class="danger" role="alert">{{ problem }}</p>
    <template #actions>
      <!-- What has been queued goes ahead whether or not the dialog stays open. -->
      <AppButton @click="$emit('close')">{{ disabled && waiting.queued.length > 0 ? 'Close' : 'Cancel' }}</AppButton>
      <AppButton kind="primary" type="submit" :form="id" :disabled="disabled">{{ action }}</AppButton>
    </template>
  </AppDialog>
</template>

<style scoped>
form {
  display: grid;
  grid-template-columns: minmax(60px, max-content) minmax(0, 1fr);
  align-items: baseline;
  gap: 8px 10px;
}

form :deep(.wide) {
  grid-column: 1 / -1;
}

form :deep(.unlabelled) {
  grid-column: 2;
}
</style>
