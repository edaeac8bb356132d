<script setup lang="ts">
import { computed } from 'vue';
import { useConsole } from '../stores/console';
import { useWaiting } from '../stores/waiting';
import AppButton from './AppButton.vue';

const MOST_NAMED = 3;

const waiting = useWaiting();
const shell = useConsole();
const named = computed(() => {
  const more = waiting.queued.length - MOST_NAMED;
  return [...waiting.queued.slice(0, MOST_NAMED), ...(more > 0 ? [`and ${more} more`] : [])].join(', ');
});
</script>

<template>
  <div v-if="waiting.underWay && named" class="row waiting" role="status" aria-label="Waiting">
    <span class="grow clip" :title="waiting.queued.join('\n')">
      Waiting for <code>{{ waiting.underWay.line }}</code> to end: <b>{{ named }}</b>
    </span>
    <progress v-if="waiting.underWay.percent !== null" max="100" :value="waiting.underWay.percent" aria-hidden="true" />
    <AppButton icon="stop" label="Stop waiting, and drop the commands that follow" @click="shell.interrupt">
      Interrupt
    </AppButton>
  </div>
</template>

<style scoped>
.waiting {
  --height-control: 22px;
  flex: none;
  padding: 3px 8px 3px 10px;
  background: var(--warning-soft);
}

b {
  font-weight: 600;
}

progress {
  flex: none;
  width: 12%;
}
</style>
