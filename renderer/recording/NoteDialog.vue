<script setup lang="ts">
import { ref } from 'vue';
import FormDialog from '../components/FormDialog.vue';
import { useConsole } from '../stores/console';
import { useRecording } from './store';

const recording = useRecording();
const text = ref('');

function add(): void {
  recording.dialog = null;
  void useConsole().run('note', text.value.trim());
}
</script>

<template>
  <FormDialog
    title="Add a note"
    action="Add"
    :width="460"
    :disabled="text.trim() === ''"
    @submit="add"
    @close="recording.dialog = null"
  >
    <input v-model="text" class="field wide" aria-label="Note" placeholder="What did you see?" />
  </FormDialog>
</template>
