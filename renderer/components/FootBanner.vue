<script setup lang="ts">
import AppIcon from './AppIcon.vue';
import type { IconName } from './icons';

/** A bar at the foot of the window, which counts and lists what is out of the ordinary. */
defineProps<{ name: string; icon: IconName; count: string; isWarning?: boolean }>();
</script>

<template>
  <section class="row banner" :class="{ alarming: isWarning }" :aria-label="name">
    <strong class="row count" :class="isWarning ? 'warning' : 'muted'"><AppIcon :name="icon" />{{ count }}</strong>
    <div class="row grow list"><slot /></div>
    <slot name="actions" />
  </section>
</template>

<style scoped>
.banner {
  --height-control: 20px;
  flex: none;
  gap: 12px;
  padding: 3px 8px 3px 10px;
  border-top: 1px solid var(--line);
  background: var(--chrome);
  white-space: nowrap;
}

.alarming {
  background: var(--warning-soft);
}

.count {
  flex: none;
}

.list {
  flex-wrap: wrap;
  gap: 3px 6px;
  max-height: 72px;
  overflow: auto;
}
</style>
