<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import { useNotices } from '../stores/notices';

/** Commands for the user's own terminal. The slot says where to run them. */
const { text } = defineProps<{ text: string }>();

async function copy(): Promise<void> {
  await navigator.clipboard.writeText(text);
  useNotices().show('info', 'Copied, to paste into a terminal');
}
</script>

<template>
  <section class="box">
    <div class="toolbar">
      <span class="muted grow clip"><slot /></span>
      <AppButton icon="copy" @click="copy">Copy</AppButton>
    </div>
    <pre class="mono" aria-label="Commands" tabindex="0">{{ text }}</pre>
  </section>
</template>

<style scoped>
.box {
  display: flex;
  flex-direction: column;
  min-height: 0;
  margin: 0 12px 12px;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}

.toolbar {
  padding-right: 4px;
  background: var(--chrome);
}

pre {
  padding: 8px;
  overflow: auto;
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
