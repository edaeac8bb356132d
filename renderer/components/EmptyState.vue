<script setup lang="ts">
import AppIcon from './AppIcon.vue';
import type { IconName } from './icons';

/** Fills a pane that has nothing to show. The text says what to do about it. */
defineProps<{ title: string; icon?: IconName }>();
</script>

<template>
  <div class="pane empty">
    <AppIcon v-if="icon" :name="icon" :size="26" class="faint" />
    <h2>{{ title }}</h2>
    <p class="muted"><slot /></p>
    <div v-if="$slots.actions" class="row"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty {
  align-items: center;
  justify-content: center;
  gap: 6px;
  padding: 12px 16px;
  overflow: hidden;
  text-align: center;
}

h2 {
  font-size: var(--size-text);
  font-weight: 600;
}

p {
  max-width: 520px;
  text-wrap: balance;
}
</style>
