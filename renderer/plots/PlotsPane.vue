<script setup lang="ts">
import uPlot from 'uplot';
import { computed, ref } from 'vue';
import { MILLISECOND_NS, SECOND_NS } from '../../core/base/time';
import { seriesKey, type Series } from '../../core/tools/plots/series';
import { request } from '../backend/link';
import { useView } from '../backend/use-view';
import { HEALTH } from '../bmc/health';
import AppButton from '../components/AppButton.vue';
import EmptyState from '../components/EmptyState.vue';
import { useRecording } from '../recording/store';
import { useTheme } from '../shell/theme';
import { useStatus } from '../stores/status';
import { cursorLabel, type ChartData } from './chart';
import PollSwitch from './PollSwitch.vue';
import SeriesPicker from './SeriesPicker.vue';
import { usePlots } from './store';
import TimeAxis from './TimeAxis.vue';
import UnitChart from './UnitChart.vue';

/** The cursor is on an event when it is within this share of the plot's width. */
const MARK_REACH = 0.008;
const SPANS = [
  { label: '1 min', ns: 60 * SECOND_NS },
  { label: '10 min', ns: 600 * SECOND_NS },
  { label: 'All', ns: Number.MAX_SAFE_INTEGER },
];
const PERIODS_MS = [1, 10, 100, 1000];

const plots = usePlots();
const recording = useRecording();
const status = useStatus();
const theme = useTheme();
const cursorNs = ref<number | null>(null);
const drawing = useView('plots.drawing', {});
const file = computed(() => plots.state?.file ?? null);
const allSeries = computed(() => drawing.value?.curves.map(({ series }) => series) ?? []);
const positionNs = computed(() => (file.value ? recording.status?.positionNs : undefined));
const hasSampled = computed(() => allSeries.value.some(({ kind, isFromWire }) => kind !== 'sensor' && !isFromWire));
const periodNs = computed({
  get: () => plots.state?.periodNs,
  set: (next) => void plots.change({ periodNs: next }),
});

const charts = computed((): ChartData<Series>[] => {
  if (!drawing.value) return [];
  const { curves, ...shared } = drawing.value;
  return [...new Set(allSeries.value.map(({ unit }) => unit))].map((unit) => {
    const own = curves.filter(({ series }) => series.unit === unit);
    const [timesNs, ...values] = uPlot.join(own.map((curve) => [curve.timesNs, curve.values]));
    const series = own.map((curve) => curve.series);
    return { ...shared, unit, series, timesNs, values, positionNs: positionNs.value } as ChartData<Series>;
  });
});

const remarks = computed(() => {
  const doubts = new Set(allSeries.value.flatMap(({ doubt }) => doubt ?? []));
  const isUnread = drawing.value?.curves.some(({ series, timesNs }) => series.isFromWire && timesNs.length < 2);
  const unread = isUnread && !file.value ? ['A real chip gets a point only when something reads it.'] : [];
  return [...(file.value?.remarks ?? []), ...doubts, ...unread];
});

const hint = computed(() => {
  const progress = file.value?.progress ?? null;
  if (progress !== null) return `Going through the file: ${Math.floor(progress * 100)}%`;
  if (cursorNs.value !== null && drawing.value) return cursorLabel(cursorNs.value, drawing.value);
  return file.value ? 'Drag to zoom. Click to go there.' : 'Drag to zoom.';
});

const marksAtCursor = computed(() => {
  const { marks = [], fromNs = 0, toNs = 0 } = drawing.value ?? {};
  return marks.filter(({ timeNs }) => Math.abs(timeNs - (cursorNs.value ?? -Infinity)) < MARK_REACH * (toNs - fromNs));
});

function chartKey({ series }: ChartData<Series>): string {
  return JSON.stringify([series.map((one) => [seriesKey(one), one.isFromWire]), theme.isDark]);
}
</script>

<template>
  <div v-if="plots.state" class="pane plots">
    <SeriesPicker />
    <div class="pane charts">
      <div class="toolbar">
        <AppButton
          v-for="{ label, ns } in file ? [] : SPANS"
          :key="ns"
          kind="quiet"
          :aria-pressed="!plots.state.zoomNs && plots.state.spanNs === ns"
          @click="plots.change({ spanNs: ns, zoomNs: null })"
        >
          {{ label }}
        </AppButton>
        <select v-if="hasSampled" v-model="periodNs" aria-label="Sample every" title="How often the models are sampled">
          <option v-for="ms in PERIODS_MS" :key="ms" :value="ms * MILLISECOND_NS">
            every {{ ms === 1000 ? '1 s' : `${ms} ms` }}
          </option>
        </select>
        <PollSwitch v-if="plots.state.pollLines.length > 0 && status.isLive" :lines="plots.state.pollLines" />
        <AppButton v-if="plots.state.zoomNs" icon="undo" @click="plots.change({ zoomNs: null })">Reset zoom</AppButton>
        <span class="grow faint right clip" :class="{ mono: cursorNs !== null }">{{ hint }}</span>
        <AppButton kind="quiet" icon="end" :disabled="charts.length === 0" @click="plots.exportCsv"
          >Export CSV</AppButton
        >
        <AppButton kind="quiet" icon="trash" label="Plot nothing" @click="request('plots.clear', {})" />
      </div>
      <div v-if="remarks.length > 0" class="remarks small muted">
        <p v-for="remark in remarks" :key="remark" class="clip" :title="remark">
          {{ remark }}
        </p>
      </div>
      <div v-if="drawing && charts.length > 0" class="scroll stack">
        <UnitChart
          v-for="chart in charts"
          :key="chartKey(chart)"
          :data="chart"
          :shows-time="false"
          is-removable
          @cursor="cursorNs = $event"
          @zoom="plots.change({ zoomNs: $event })"
          @pick="file && recording.seek($event)"
          @remove="plots.toggle(chart.series[$event])"
        />
        <TimeAxis :key="String(theme.isDark)" :span="drawing" />
      </div>
      <EmptyState v-else-if="drawing" title="Nothing is plotted">
        Tick what you want to see.
        <template v-if="!status.hasSession"
          >A capture lists the registers of the chips that are named in Read as.</template
        >
      </EmptyState>
      <div v-if="marksAtCursor.length > 0" class="popup marks" role="tooltip">
        <p
          v-for="({ severity, text }, index) in marksAtCursor.slice(0, 6)"
          :key="index"
          class="clip"
          :class="severity === 'info' ? 'muted' : HEALTH[severity].tone"
        >
          {{ text }}
        </p>
      </div>
    </div>
  </div>
</template>

<style scoped>
.plots {
  flex-direction: row;
}

[aria-pressed='true'] {
  background: var(--selected);
  color: var(--text);
}

.charts {
  position: relative;
}

.remarks {
  flex: none;
  max-height: 56px;
  overflow-y: auto;
  padding: 3px 12px;
  border-bottom: 1px solid var(--line);
}

.stack {
  display: flex;
  flex-direction: column;
}

.marks {
  position: absolute;
  top: 36px;
  right: 20px;
  max-width: 60%;
  padding: 4px 8px;
  font-size: var(--size-mono);
  pointer-events: none;
}
</style>
