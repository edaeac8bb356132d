<script setup lang="ts">
import { RISING_THRESHOLDS, VALUE_PREFIX } from '../../core/features/bmc/sensor';
import type { SensorRow } from '../../core/features/bmc/view';
import AppIcon from '../components/AppIcon.vue';
import EmptyState from '../components/EmptyState.vue';
import { formatFixed, formatNumber } from '../components/format';
import { rowsIn, useRowRange } from '../components/row-range';
import SearchField from '../components/SearchField.vue';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import ValueField from '../components/ValueField.vue';
import VirtualList from '../components/VirtualList.vue';
import { useFaults } from '../faults/store';
import { useView } from '../backend/use-view';
import { useConsole } from '../stores/console';
import { useStatus } from '../stores/status';
import { showMenu, type Point } from '../stores/context-menu';
import { useWorkspace } from '../stores/workspace';
import { useKept, useKeptFields } from '../stores/kept';
import { HEALTH } from './health';
import HealthSummary from './HealthSummary.vue';
import { useBmc } from './store';
import ThresholdGauge from './ThresholdGauge.vue';

const bmc = useBmc();
const faults = useFaults();
const shell = useConsole();
const status = useStatus();
const workspace = useWorkspace();
const filter = useKeptFields('sensors', { search: '', problemsOnly: false });
const { wanted, follow } = useRowRange();
const active = useKept('sensors.row', -1);
const table = useView('bmc.sensors', () => ({ ...filter, ...wanted.value }));

const rowsAt = (index: number): SensorRow[] => rowsIn(table.value, index);

async function openMenu(index: number, at: Point): Promise<void> {
  for (const { name, device, setBecause } of rowsAt(index)) {
    const plot = { label: `Plot ${name}`, run: () => workspace.showPlot(name) };
    const goTo = { label: `Go to ${device}`, run: () => workspace.showDevice(device) };
    if (setBecause) showMenu(at, [plot]);
    else showMenu(at, [plot, goTo], await faults.menuFor(device, name));
  }
}
</script>

<template>
  <div class="pane">
    <div class="toolbar">
      <SearchField v-model="filter.search" label="Find a sensor" />
      <ToggleSwitch v-model="filter.problemsOnly">Problems only</ToggleSwitch>
      <span class="grow" />
      <HealthSummary />
    </div>
    <VirtualList
      v-if="table?.total"
      v-slot="{ index }"
      v-model:active="active"
      label="Sensors"
      role="grid"
      columns="minmax(90px, 1.1fr) 104px minmax(96px, 0.9fr) minmax(40px, 1.1fr) repeat(4, 60px) minmax(50px, 1fr)"
      :headings="['Sensor', 'Reading', 'State', '', 'Crit low', 'Warn low', 'Warn high', 'Crit high', 'Read from']"
      :count="table.total"
      @range="follow"
      @menu="openMenu"
      @activate="rowsAt($event).forEach(({ name }) => workspace.showPlot(name))"
    >
      <template v-for="row in rowsAt(index)" :key="row.name">
        <span class="clip" :title="row.name">{{ row.name }}</span>
        <span class="row mono" :class="{ faint: row.health === 'stale' }">
          <ValueField
            v-if="row.setBecause && row.value !== null"
            class="grow right"
            :value="formatNumber(row.value)"
            :label="row.name"
            :disabled="!status.isLive"
            @commit="shell.run('set', VALUE_PREFIX + row.name, $event)"
          />
          <span v-else class="grow right">{{ row.value === null ? '–' : formatFixed(row.value) }}</span>
          <span class="muted unit">{{ row.unit }}</span>
        </span>
        <span class="row" :class="HEALTH[row.health].tone" :title="row.error ?? undefined">
          <AppIcon :name="HEALTH[row.health].icon" :size="12" />{{ row.health }}
          <span v-if="row.error" class="mono clip">{{ row.error }}</span>
        </span>
        <ThresholdGauge :value="row.value" :thresholds="row.thresholds" />
        <span v-for="key in RISING_THRESHOLDS" :key="key" class="mono muted clip">
          {{ row.thresholds[key] === undefined ? '' : formatNumber(row.thresholds[key]) }}
        </span>
        <span v-if="row.setBecause" class="clip faint" :title="row.setBecause">set by you: {{ row.setBecause }}</span>
        <span v-else class="clip faint">
          <span class="link" @click="workspace.showDevice(row.device)">{{ row.device }}</span> {{ row.channel }}
        </span>
      </template>
    </VirtualList>
    <EmptyState v-else-if="table" title="No sensors to show">
      {{ bmc.status?.sensorCount ? 'None passes the filters.' : 'No driver on this board shows a hwmon reading.' }}
    </EmptyState>
  </div>
</template>

<style scoped>
.unit {
  width: 34px;
}

:deep(.headings > :nth-child(2)) {
  padding-right: 40px;
  text-align: right;
}
</style>
