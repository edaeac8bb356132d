<script setup lang="ts">
import { DialogContent, DialogOverlay, DialogPortal, DialogRoot, DialogTitle } from 'reka-ui';
import { onUnmounted } from 'vue';

/** Open for as long as it is mounted. */
const { width = 560 } = defineProps<{ title: string; width?: number }>();
defineEmits<{ close: [] }>();

const opener = document.activeElement;
onUnmounted(() => opener instanceof HTMLElement && opener.focus());
</script>

<template>
  <DialogRoot open @update:open="$emit('close')">
    <DialogPortal>
      <DialogOverlay class="scrim">
        <DialogContent
          class="popup dialog"
          :style="{ width: `${width}px` }"
          :aria-describedby="undefined"
          @close-auto-focus.prevent
        >
          <DialogTitle class="title">{{ title }}</DialogTitle>
          <div class="body"><slot /></div>
          <div v-if="$slots.actions" class="row actions"><slot name="actions" /></div>
        </DialogContent>
      </DialogOverlay>
    </DialogPortal>
  </DialogRoot>
</template>

<style scoped>
.scrim {
  position: fixed;
  z-index: 20;
  inset: 0;
  display: flex;
  align-items: flex-start;
  justify-content: center;
  padding: 12vh 16px 16px;
  background: var(--scrim);
}

.dialog {
  display: flex;
  flex-direction: column;
  gap: 12px;
  max-width: 100%;
  max-height: 100%;
  padding: 14px 16px 16px;
}

.title {
  font-size: 14px;
  font-weight: 600;
}

.body {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  overflow: auto;
  overflow-wrap: anywhere;
}

.actions {
  justify-content: flex-end;
}
</style>
