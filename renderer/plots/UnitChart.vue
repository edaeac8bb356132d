<script setup lang="ts">
import type uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { onMounted, onUnmounted, ref, watch } from 'vue';
import { formatFixed } from '../components/format';
import { useResize } from '../components/use-resize';
import { columnsOf, createChart, seriesToken, type ChartData } from './chart';

/** Give it a key of its series' names and the theme: it draws the series that it was made with. */
const { data, showsTime } = defineProps<{ data: ChartData; showsTime: boolean }>();
const emit = defineEmits<{ cursor: [timeNs: number | null]; zoom: [spanNs: [number, number] | null] }>();
const element = ref<HTMLElement>();
const cursorIndex = ref<number | null>(null);
let plot: uPlot | undefined;

function valueOf(series: number): string {
  const value = data.values[series].at(cursorIndex.value ?? -1) ?? null;
  return value === null ? '–' : `${formatFixed(value)} ${data.unit}`;
}

onMounted(() => {
  if (!element.value) return;
  plot = createChart(element.value, () => data, showsTime, {
    onCursor(index, timeNs) {
      cursorIndex.value = index;
      emit('cursor', timeNs);
    },
    onZoom: (spanNs) => emit('zoom', spanNs),
  });
});
onUnmounted(() => plot?.destroy());
useResize(element, (size) => plot?.setSize(size));
watch(
  () => data,
  () => plot?.setData(columnsOf(data)),
);
</script>

<template>
  <figure :aria-label="`Plot in ${data.unit}`" :class="{ last: showsTime }">
    <figcaption class="row">
      <span v-for="({ name }, index) in data.series" :key="name" class="row entry">
        <i :style="{ background: `var(${seriesToken(index)})` }" />
        <span class="muted">{{ name }}</span>
        <span class="mono">{{ valueOf(index) }}</span>
      </span>
    </figcaption>
    <div ref="element" class="canvas" />
  </figure>
</template>

<style scoped>
figure {
  display: flex;
  flex: 1 0 96px;
  flex-direction: column;
  margin: 0;
}

.last {
  flex-basis: 112px;
}

figcaption {
  flex-wrap: wrap;
  gap: 0 16px;
  padding: 3px 12px 0 52px;
  font-size: var(--size-mono);
  white-space: nowrap;
}

i {
  width: 12px;
  height: 3px;
  border-radius: 2px;
}

.canvas {
  position: relative;
  flex: 1;
  overflow: hidden;
}

.canvas :deep(.uplot) {
  position: absolute;
}

.canvas :deep(.u-select) {
  background: var(--accent);
  opacity: 0.18;
}

.canvas :deep(.u-cursor-x) {
  border-right: 1px solid var(--text-faint);
}
</style>
