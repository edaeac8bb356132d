<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import { counted, formatClock } from '../components/format';
import { useRecording } from './store';

const recording = useRecording();
</script>

<template>
  <div v-if="recording.recorder" class="row record">
    <AppButton kind="quiet" icon="plus" label="Mark this moment (Shift+F7)" @click="recording.dialog = 'note'"
      >Note</AppButton
    >
    <AppButton
      kind="danger"
      icon="stop"
      :label="`${counted(recording.recorder.transferCount, 'transfer')} in ${recording.recorder.path} (F7)`"
      @click="recording.toggle"
    >
      Stop <span class="mono">{{ formatClock(recording.recorder.elapsedNs).slice(0, -4) }}</span>
    </AppButton>
  </div>
  <AppButton
    v-else
    class="record"
    icon="record"
    label="Record to a file, with what the log still holds (F7)"
    @click="recording.toggle"
    >Record</AppButton
  >
</template>

<style scoped>
.record {
  flex: none;
}

button.record :deep(svg) {
  color: var(--danger);
}
</style>
