<script setup lang="ts">
import { ref, watch } from 'vue';
import { request } from '../backend/link';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import { useNotices } from '../stores/notices';
import { useStatus } from '../stores/status';

const PERIOD_MS = 1000;

/** It starts off, and polls only for as long as it is on show. */
const { lines } = defineProps<{ lines: string[] }>();
const status = useStatus();
const isOn = ref(false);
let isReading = false;

async function read(): Promise<void> {
  if (isReading) return;
  isReading = true;
  const results = await request('console.run', { lines, purpose: 'shows' }).finally(() => (isReading = false));
  const error = results.find((result) => result.error)?.error;
  if (!error) return;
  isOn.value = false;
  useNotices().show('error', `Polling has stopped: ${error.message}`);
}

watch([() => status.boardCount, () => status.restartCount], () => (isOn.value = false));
watch(
  () => isOn.value && status.running,
  (polls, _previous, onCleanup) => {
    if (!polls) return;
    const timer = setInterval(read, PERIOD_MS);
    onCleanup(() => clearInterval(timer));
  },
);
</script>

<template>
  <ToggleSwitch v-model="isOn" :title="`Each second, while the clock runs and this tab is open:\n${lines.join('\n')}`">
    Poll
  </ToggleSwitch>
</template>
