<script setup lang="ts">
import { ICONS, type IconName } from './icons';

const { size = 14 } = defineProps<{ name: IconName; size?: number }>();
</script>

<template>
  <svg viewBox="0 0 16 16" :width="size" :height="size" aria-hidden="true"><path :d="ICONS[name]" /></svg>
</template>

<style scoped>
svg {
  flex: none;
  fill: none;
  stroke: currentColor;
  stroke-width: 1.5;
  stroke-linecap: round;
  stroke-linejoin: round;
}
</style>
