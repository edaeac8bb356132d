<script setup lang="ts">
import AppIcon from './AppIcon.vue';
import type { IconName } from './icons';

defineProps<{ tone?: 'good' | 'warning' | 'danger' | 'faint'; icon?: IconName }>();
</script>

<template>
  <span class="badge" :class="tone ?? 'muted'"><AppIcon v-if="icon" :name="icon" :size="12" /><slot /></span>
</template>

<style scoped>
.badge {
  display: inline-flex;
  flex: none;
  align-items: center;
  gap: 3px;
  height: 18px;
  padding: 0 6px;
  border-radius: var(--radius);
  background: var(--hover);
  font: var(--size-small) var(--font-text);
  white-space: nowrap;
}

.warning {
  background: var(--warning-soft);
}

.danger {
  background: var(--danger-soft);
}
</style>
