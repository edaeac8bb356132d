<script setup lang="ts">
import type uPlot from 'uplot';
import { onMounted, onUnmounted, ref, watch } from 'vue';
import { useResize } from '../components/use-resize';
import { createTimeAxis, type TimeSpan } from './chart';

/** Under charts that show no time of their own. Give it a key of the theme. */
const { span } = defineProps<{ span: TimeSpan }>();
const element = ref<HTMLElement>();
let plot: uPlot | undefined;

onMounted(() => (plot = element.value && createTimeAxis(element.value, () => span)));
onUnmounted(() => plot?.destroy());
useResize(element, (size) => plot?.setSize(size));
watch([() => span.fromNs, () => span.toNs], () => plot?.setData(plot.data));
</script>

<template>
  <div ref="element" class="axis" role="img" aria-label="Time axis" />
</template>

<style scoped>
.axis {
  position: sticky;
  bottom: 0;
  flex: 0 0 20px;
  overflow: hidden;
  background: var(--surface);
}

.axis :deep(.uplot) {
  position: absolute;
}
</style>
