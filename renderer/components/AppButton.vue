<script setup lang="ts">
import AppIcon from './AppIcon.vue';
import type { IconName } from './icons';

const { kind = 'plain' } = defineProps<{
  kind?: 'plain' | 'primary' | 'quiet' | 'danger';
  icon?: IconName;
  /** The tooltip, and the name of a button that has only an icon. */
  label?: string;
}>();
</script>

<template>
  <button
    type="button"
    class="button"
    :class="[`is-${kind}`, { square: !$slots.default }]"
    :title="label"
    :aria-label="$slots.default ? undefined : label"
  >
    <AppIcon v-if="icon" :name="icon" /><slot />
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 5px;
  height: var(--height-control);
  padding: 0 8px;
  border: 1px solid transparent;
  border-radius: var(--radius);
  white-space: nowrap;
}

.square {
  width: var(--height-control);
  padding: 0;
}

.is-plain {
  border-color: var(--line-strong);
  background-color: var(--surface);
}

:where(.is-quiet) {
  color: var(--text-muted);
}

.is-primary,
.is-danger {
  background-color: var(--accent);
  color: var(--on-accent);
  outline-offset: 1px;
}

.is-danger {
  background-color: var(--danger);
}

.button:hover:enabled {
  background-image: linear-gradient(var(--hover), var(--hover));
}

.button:disabled {
  opacity: 0.45;
  cursor: default;
}
</style>
