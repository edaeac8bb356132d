<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import { useRecording } from './store';

const recording = useRecording();
</script>

<template>
  <AppButton kind="quiet" icon="end" label="Export as CSV, VCD, HTML or a script" @click="recording.dialog = 'export'"
    >Export</AppButton
  >
</template>
