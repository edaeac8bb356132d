<script setup lang="ts">
import { ref } from 'vue';
import AppButton from '../components/AppButton.vue';
import AppDialog from '../components/AppDialog.vue';
import { useConsole } from '../stores/console';
import { useRecording } from './store';

const recording = useRecording();
const text = ref('');

function add(): void {
  if (text.value.trim() === '') return;
  recording.dialog = null;
  void useConsole().run('note', text.value.trim());
}
</script>

<template>
  <AppDialog title="Add a note" :width="460" @close="recording.dialog = null">
    <input
      v-model="text"
      class="field"
      aria-label="Note"
      placeholder="What did you see?"
      @keydown.enter.prevent="add"
    />
    <template #actions>
      <AppButton @click="recording.dialog = null">Cancel</AppButton>
      <AppButton kind="primary" :disabled="text.trim() === ''" @click="add">Add</AppButton>
    </template>
  </AppDialog>
</template>
