<script setup lang="ts">
import { baseName } from '../../core/board/files';
import AppButton from '../components/AppButton.vue';

/** A line of a form that picks a file. The slot shows until one is picked. */
const path = defineModel<string | null>({ required: true });
const { choose } = defineProps<{ label: string; choose: () => Promise<string | null> }>();

async function browse(): Promise<void> {
  path.value = (await choose()) ?? path.value;
}
</script>

<template>
  <span>{{ label }}</span>
  <div class="row" role="group" :aria-label="label">
    <span v-if="path" class="mono clip grow" :title="path">{{ baseName(path) }}</span>
    <span v-else class="faint clip grow"><slot /></span>
    <AppButton @click="browse">Browse…</AppButton>
  </div>
</template>
