<script setup lang="ts">
import type uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { onMounted, onUnmounted, ref, watch } from 'vue';
import { hex } from '../../core/base/numbers';
import { KIND_LABELS } from '../../core/tools/plots/series';
import AppButton from '../components/AppButton.vue';
import { formatFixed, formatNumber } from '../components/format';
import { useResize } from '../components/use-resize';
import { columnsOf, createChart, seriesToken, type ChartData, type ChartSeries } from './chart';

/** Give it a key of its series' names and the theme: it draws the series that it was made with. */
const { data, showsTime } = defineProps<{ data: ChartData; showsTime: boolean; isRemovable?: boolean }>();
const emit = defineEmits<{
  cursor: [timeNs: number | null];
  zoom: [spanNs: [number, number] | null];
  pick: [timeNs: number];
  remove: [series: number];
}>();
const element = ref<HTMLElement>();
const cursorNs = ref<number | null>(null);
let plot: uPlot | undefined;

/** The last sample by the cursor's time, or else by the moment that the window shows. */
function valueOf(series: number): string {
  const timeNs = cursorNs.value ?? data.positionNs ?? Infinity;
  const value = data.values[series].findLast((one, index) => one !== undefined && data.timesNs[index] <= timeNs);
  const { hexDigits } = data.series[series];
  if (value === null || value === undefined) return '–';
  if (hexDigits) return hex(value, hexDigits);
  return data.unit === '' ? formatNumber(value) : `${formatFixed(value)} ${data.unit}`;
}

/** What a name alone would leave unclear. */
function remarkOn({ kind, name, isFromWire }: ChartSeries): string {
  if (isFromWire && data.positionNs === undefined) return 'real';
  return kind && data.series.some((other) => other.name === name && other.kind !== kind) ? KIND_LABELS[kind] : '';
}

onMounted(() => {
  if (!element.value) return;
  plot = createChart(element.value, () => data, showsTime, {
    onCursor: (timeNs) => emit('cursor', (cursorNs.value = timeNs)),
    onZoom: (spanNs) => emit('zoom', spanNs),
    onPick: (timeNs) => emit('pick', timeNs),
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
  <figure
    :aria-label="data.unit === '' ? 'Plot of plain numbers' : `Plot in ${data.unit}`"
    :class="{ last: showsTime }"
  >
    <figcaption class="row">
      <span v-for="(series, index) in data.series" :key="index" class="row entry">
        <i :style="{ background: `var(${seriesToken(index)})` }" />
        <span class="muted">{{ series.name }}</span>
        <span v-if="remarkOn(series)" class="faint small">{{ remarkOn(series) }}</span>
        <span class="mono">{{ valueOf(index) }}</span>
        <AppButton
          v-if="isRemovable"
          class="remove"
          kind="quiet"
          icon="close"
          :label="`Take ${series.name} off the plot`"
          @click="emit('remove', index)"
        />
      </span>
    </figcaption>
    <div ref="element" class="canvas" />
  </figure>
</template>

<style scoped>
figure {
  display: flex;
  flex: 1 0 auto;
  flex-direction: column;
  margin: 0;
}

.last .canvas {
  min-height: 92px;
}

figcaption {
  flex-wrap: wrap;
  gap: 0 4px;
  padding: 3px 12px 0 52px;
  font-size: var(--size-mono);
  white-space: nowrap;
}

.remove {
  --height-control: 16px;
}

.entry:not(:hover, :focus-within) .remove {
  opacity: 0;
}

i {
  width: 12px;
  height: 3px;
  border-radius: 2px;
}

.canvas {
  position: relative;
  flex: 1;
  min-height: 46px;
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
