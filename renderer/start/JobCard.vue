<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import AppIcon from '../components/AppIcon.vue';
import type { Job } from './jobs';

defineProps<{ job: Job }>();
</script>

<template>
  <section class="job" :aria-label="job.title">
    <h2 class="row"><AppIcon :name="job.icon" :size="16" />{{ job.title }}</h2>
    <p class="muted grow">{{ job.text }}</p>
    <div class="row">
      <AppButton v-for="{ label, run } in job.actions" :key="label" @click="run">{{ label }}</AppButton>
    </div>
  </section>
</template>

<style scoped>
.job {
  --height-control: 26px;
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding: 14px;
  border: 1px solid var(--line);
  border-radius: 8px;
  background: var(--chrome);
}

h2 {
  gap: 8px;
  font-size: var(--size-text);
  font-weight: 600;
}

svg {
  color: var(--accent);
}
</style>
