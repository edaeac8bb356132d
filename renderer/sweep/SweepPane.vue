<script setup lang="ts">
import { computed } from 'vue';
import { counted } from '../../core/base/text';
import AppButton from '../components/AppButton.vue';
import EmptyState from '../components/EmptyState.vue';
import StatusBadge from '../components/StatusBadge.vue';
import { chooseFile } from '../files/dialogs';
import { request } from '../backend/link';
import { useView } from '../backend/use-view';
import ResultsPlot from './ResultsPlot.vue';
import SweepForm from './SweepForm.vue';

const FILTERS = { csv: 'CSV tables', svg: 'SVG plots' };

const results = useView('results', {});
const progress = computed(() => {
  const { kind, rowCount = 0, plannedRows = 0, rows = [] } = results.value ?? {};
  const whole = counted(plannedRows, kind === 'log' ? 'sample' : 'step');
  return (
    (rowCount < plannedRows ? `${rowCount} of ${whole}` : whole) +
    (rows.length < rowCount ? `; the last ${rows.length} are listed` : '')
  );
});

async function exportAs(format: 'csv' | 'svg'): Promise<void> {
  const filters = [{ name: FILTERS[format], extensions: [format] }];
  const suggestedName = `${results.value?.kind}.${format}`;
  const path = await chooseFile({ purpose: 'save', title: 'Export the results', filters, suggestedName });
  if (path !== null) await request('results.export', { format, path });
}
</script>

<template>
  <div class="pane">
    <SweepForm :is-running="results?.isRunning ?? false" />
    <template v-if="results">
      <div class="toolbar" role="group" aria-label="Outcome">
        <StatusBadge v-if="results.failedCount" tone="danger" icon="error"
          >{{ results.failedCount }} failed</StatusBadge
        >
        <StatusBadge
          v-else-if="results.failedCount === 0 && !results.isRunning && !results.failure"
          tone="good"
          icon="check"
          >passed</StatusBadge
        >
        <span class="muted">{{ progress }}</span>
        <span class="grow" />
        <AppButton icon="end" :disabled="results.rowCount === 0" @click="exportAs('csv')">Export table</AppButton>
        <AppButton icon="end" :disabled="results.rowCount === 0" @click="exportAs('svg')">Export plot</AppButton>
      </div>
      <p v-if="results.failure" class="danger failure">{{ results.failure }}</p>
      <div class="columns">
        <div class="scroll rows">
          <table aria-label="Results">
            <tr>
              <th v-for="(heading, column) in results.headings" :key="column">{{ heading }}</th>
            </tr>
            <tr
              v-for="({ cells, misses }, index) in results.rows"
              :key="index"
              class="mono"
              :class="{ missed: misses.length > 0 }"
            >
              <td v-for="(cell, column) in cells" :key="column" :class="{ danger: misses.includes(column) }">
                {{ cell.split(' ')[0] }}
              </td>
            </tr>
          </table>
        </div>
        <ResultsPlot class="grow" />
      </div>
    </template>
    <EmptyState v-else title="Step a setting, and read what follows" icon="step">
      A sweep moves a register or an input, takes readings at each step, and puts the old value back. A log only reads.
      Both work on models and on real chips.
    </EmptyState>
  </div>
</template>

<style scoped>
.failure {
  flex: none;
  padding: 4px 12px;
  background: var(--danger-soft);
  white-space: pre-line;
}

.rows {
  flex: 0 1 auto;
  max-width: 55%;
  border-right: 1px solid var(--line);
}

table {
  border-collapse: collapse;
}

th,
td {
  padding: 2px 10px;
  border-bottom: 1px solid var(--line);
  text-align: left;
}

th {
  position: sticky;
  top: 0;
  background: var(--surface);
  color: var(--text-muted);
  font-size: var(--size-small);
  font-weight: normal;
  vertical-align: bottom;
}

.missed {
  background: var(--danger-soft);
}
</style>
