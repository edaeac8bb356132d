<script setup lang="ts">
import { computed, watch, watchEffect } from 'vue';
import type { LoopView } from '../../core/features/fan-control/view';
import { request } from '../backend/link';
import { useView } from '../backend/use-view';
import AppButton from '../components/AppButton.vue';
import { formatNumber, plainNumber } from '../components/format';
import { seriesToken, type ChartData } from '../plots/chart';
import UnitChart from '../plots/UnitChart.vue';
import { useTheme } from '../shell/theme';
import { useConsole } from '../stores/console';
import { useStatus } from '../stores/status';
import { useKept } from '../stores/kept';

const DURATIONS = ['2m', '5m', '15m', '1h'];

const { loop, isStepping } = defineProps<{ loop: LoopView; isStepping: boolean }>();
const commands = useConsole();
const status = useStatus();
const theme = useTheme();
const view = useView('fans.responses', () => ({ id: loop.id }));
const responses = computed(() => view.value ?? []);
const what = useKept('fans.step.what', '');
const value = useKept('fans.step.value', '');
const duration = useKept('fans.step.duration', '5m');

watch(what, () => (value.value = String(loop.stimuli.find((one) => one.what === what.value)?.value ?? '')));
watchEffect(() => {
  if (!loop.stimuli.some((one) => one.what === what.value)) what.value = loop.stimuli[0]?.what ?? '';
});

/** Responses of different lengths share the times of the longest. */
const charts = computed((): ChartData[] => {
  const all = responses.value;
  if (all.length === 0) return [];
  const periodNs = Math.max(...all.map((one) => one.periodNs));
  const timesNs = all[0].readings.map((_reading, index) => index * periodNs);
  const series = (unit: string): ChartData['series'] =>
    all.map(({ number }) => ({ name: `#${number}`, unit, thresholds: {} }));
  return (['readings', 'duties'] as const).map((key) => {
    const unit = key === 'readings' ? all[0].unit : '%';
    const values = all.map((one) => timesNs.map((timeNs) => one[key][Math.round(timeNs / one.periodNs)] ?? null));
    return { unit, series: series(unit), timesNs, values, fromNs: 0, toNs: timesNs[timesNs.length - 1], marks: [] };
  });
});

async function step(): Promise<void> {
  const { error } = await commands.run('fans', 'step', loop.id, what.value, plainNumber(value.value), duration.value);
  const remainingSeconds = error ? null : await request('fans.remainingSeconds', {});
  if (remainingSeconds) await commands.runTyped(`sleep ${remainingSeconds}`);
}

async function cancel(): Promise<void> {
  await commands.interrupt();
  await commands.run('fans', 'step', 'cancel');
}
</script>

<template>
  <section v-if="loop.stimuli.length > 0" class="scroll" aria-label="Step responses">
    <form class="row" @submit.prevent="step">
      <span class="muted">Step</span>
      <select v-model="what" aria-label="What to step">
        <option v-for="stimulus in loop.stimuli" :key="stimulus.what">{{ stimulus.what }}</option>
      </select>
      <span class="muted">to</span>
      <input v-model="value" class="field mono value" aria-label="Step to" />
      <span class="muted">{{ what === 'load' ? '% for' : 'for' }}</span>
      <select v-model="duration" aria-label="Length of the step">
        <option v-for="one in DURATIONS" :key="one">{{ one }}</option>
      </select>
      <AppButton v-if="isStepping" icon="stop" :disabled="!status.isLive" @click="cancel">Cancel</AppButton>
      <AppButton v-else kind="primary" icon="play" :disabled="!status.isLive" @click="step">Run</AppButton>
      <span class="grow" />
      <AppButton
        v-if="responses.length > 0"
        kind="quiet"
        icon="trash"
        label="Forget all responses"
        :disabled="!status.isLive"
        @click="commands.run('fans', 'steps', 'clear')"
      />
    </form>
    <p v-if="responses.length === 0" class="faint">Run a step, change a coefficient, and run it again to compare.</p>
    <table v-else aria-label="Responses">
      <thead>
        <tr class="caption">
          <th />
          <th>Step</th>
          <th>Overshoot</th>
          <th>Settles</th>
          <th>Tuning</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(one, index) in responses" :key="one.number">
          <td :style="{ color: `var(${seriesToken(index)})` }">#{{ one.number }}</td>
          <td>{{ one.stimulus }}</td>
          <td class="mono">{{ one.overshoot.toFixed(1) }} {{ one.unit }}</td>
          <td class="mono">
            {{ one.settlingSeconds === null ? 'not yet' : `${formatNumber(one.settlingSeconds)} s` }}
          </td>
          <td class="tuning">
            {{ one.tuning || 'as written' }} <span class="warning">{{ one.caveat }}</span>
          </td>
        </tr>
      </tbody>
    </table>
    <UnitChart
      v-for="(chart, index) in charts"
      :key="JSON.stringify([chart.series, index, theme.isDark])"
      :data="chart"
      :shows-time="index > 0"
    />
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex-direction: column;
}

form {
  flex-wrap: wrap;
  padding: 6px 10px;
  white-space: nowrap;
}

select {
  max-width: 130px;
}

.value {
  width: 48px;
}

p,
table {
  margin: 0 10px 4px;
}

table {
  border-collapse: collapse;
}

th,
td {
  padding-right: 8px;
  text-align: left;
  vertical-align: baseline;
  white-space: nowrap;
}

.tuning {
  width: 100%;
  white-space: normal;
}
</style>
