<script setup lang="ts">
import { ref, watch } from 'vue';

/** `share` is its speed, from 0 to 1. It turns a little each time that the clock is shown anew, and so stops with it. */
const { share, timeNs } = defineProps<{ share: number; timeNs: number | null }>();
/** Less than half the angle between two blades, or it would seem to turn backwards. */
const FULL_SPEED_STEP_DEGREES = 30;
const prefersStill = matchMedia('(prefers-reduced-motion: reduce)');
const degrees = ref(0);

watch(
  () => timeNs,
  () => {
    if (!prefersStill.matches) degrees.value = (degrees.value + share * FULL_SPEED_STEP_DEGREES) % 360;
  },
);
</script>

<template>
  <span class="housing" aria-hidden="true">
    <svg viewBox="-12 -12 24 24" :style="{ rotate: `${degrees}deg` }">
      <path
        v-for="blade in 5"
        :key="blade"
        d="M-1 -2.6C-3.8 -5 -3.2 -9.4 0 -9.8C2 -10 3.8 -9.2 4.6 -8.2C2.6 -7 1.4 -5.2 1.2 -2.6z"
        :transform="`rotate(${72 * blade})`"
      />
      <circle r="1.7" />
    </svg>
  </span>
</template>

<style scoped>
.housing {
  flex: none;
  border: 1px solid var(--line-strong);
  border-radius: 50%;
}

svg {
  display: block;
  width: 24px;
  height: 24px;
  fill: currentColor;
}
</style>
