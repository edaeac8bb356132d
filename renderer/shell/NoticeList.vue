<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import AppIcon from '../components/AppIcon.vue';
import { useNotices } from '../stores/notices';

const notices = useNotices();
const TONES = { info: 'good', warning: 'warning', error: 'danger' };
const ICONS = { info: 'check', warning: 'warning', error: 'error' } as const;
</script>

<template>
  <div class="notices">
    <div
      v-for="{ level, text } in notices.shown"
      :key="text"
      class="notice popup"
      :role="level === 'info' ? 'status' : 'alert'"
    >
      <AppIcon :name="ICONS[level]" :class="TONES[level]" />
      <p class="grow">{{ text }}</p>
      <AppButton kind="quiet" icon="close" label="Dismiss" @click="notices.dismiss(text)" />
    </div>
  </div>
</template>

<style scoped>
.notices {
  position: fixed;
  z-index: 40;
  /* Over the console's transcript: clear of its prompt and the footers, and of Disarm and the arming switch above. */
  bottom: 96px;
  right: 12px;
  display: grid;
  justify-items: end;
  gap: 6px;
  pointer-events: none;
}

.notice {
  display: flex;
  gap: 8px;
  max-width: 470px;
  padding: 6px 6px 6px 12px;
  pointer-events: auto;
}

.notice > svg {
  margin-top: 5px;
}

p {
  max-height: 200px;
  padding: 3px 0;
  overflow: auto;
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
