<script setup lang="ts">
import { useStatus } from '../stores/status';

/** The look that every connection has: what it does, its controls, and then what comes of them. */
defineProps<{ isOn: boolean }>();
const status = useStatus();
</script>

<template>
  <div class="pane">
    <header>
      <p v-if="isOn && !status.running" class="warning">The clock is paused, so the readings stand still.</p>
      <p v-else class="muted"><slot name="about" /></p>
      <div class="row controls"><slot name="controls" /></div>
    </header>
    <slot />
  </div>
</template>

<style scoped>
header {
  display: grid;
  flex: none;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  padding: 9px 12px 10px;
}

.controls {
  flex-wrap: wrap;
  gap: 6px 10px;
}

.controls:empty {
  display: none;
}
</style>
