<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue';
import { useScenario } from '../scenario/store';
import { useStatus } from '../stores/status';

/** `share` is its speed, from 0 to 1. It turns while the board's time passes. */
const { share } = defineProps<{ share: number }>();
const FULL_SPEED_TURN_MS = 700;
const prefersStill = matchMedia('(prefers-reduced-motion: reduce)').matches;

const scenario = useScenario();
const status = useStatus();
const rotor = ref<HTMLElement>();
const turning = computed(() =>
  rotor.value?.animate(
    { transform: ['none', 'rotate(1turn)'] },
    { duration: FULL_SPEED_TURN_MS, iterations: Infinity },
  ),
);

watchEffect(() => {
  const moves = share > 0 && !prefersStill && (status.running || scenario.state === 'playing');
  if (!moves) return turning.value?.pause();
  turning.value?.updatePlaybackRate(share);
  turning.value?.play();
});
</script>

<template>
  <span class="housing" aria-hidden="true">
    <span ref="rotor" class="rotor">
      <svg viewBox="-12 -12 24 24">
        <path
          v-for="blade in 5"
          :key="blade"
          d="M-1 -2.6C-3.8 -5 -3.2 -9.4 0 -9.8C2 -10 3.8 -9.2 4.6 -8.2C2.6 -7 1.4 -5.2 1.2 -2.6z"
          :transform="`rotate(${72 * blade})`"
        />
        <circle r="1.7" />
      </svg>
    </span>
  </span>
</template>

<style scoped>
.housing {
  flex: none;
  border: 1px solid var(--line-strong);
  border-radius: 50%;
}

.rotor,
svg {
  display: block;
  width: 24px;
  height: 24px;
  fill: currentColor;
}
</style>
