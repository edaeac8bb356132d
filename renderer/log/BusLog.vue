<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import type { TransferRow } from '../../core/tools/views/bus-log';
import { toolOf } from '../../core/tools/views/paged-lines';
import AppButton from '../components/AppButton.vue';
import AppIcon from '../components/AppIcon.vue';
import EmptyState from '../components/EmptyState.vue';
import { counted, formatTimestamp } from '../components/format';
import { LiveText } from '../components/live-text';
import SearchField from '../components/SearchField.vue';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import { useView } from '../backend/use-view';
import { showMenu, type Point } from '../stores/context-menu';
import { entriesOf, momentMenu } from '../stores/registry';
import SlotItems from '../shell/SlotItems.vue';
import { useNotices } from '../stores/notices';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';
import LogList from './LogList.vue';
import { useLogRange } from './range';
import { useLogFilters } from './store';

const logs = useLogFilters();
const filter = logs.transfers;
const workspace = useWorkspace();
const status = useStatus();
const { copy } = useNotices();
const wanted = useLogRange();
const log = useView('log.transfers', () => ({ ...wanted.value, filter }));
const selected = shallowRef<TransferRow>();
const filterKey = computed(() => JSON.stringify(filter));
const scope = computed(() => filter.device ?? filter.file?.split('/').slice(-2).join('/'));

/** A path is known by its end. */
function shortOrigin(origin: string): string {
  return origin.replace(/^program |'?\/sys\/\S*\//g, '');
}

function copyLabel({ command }: TransferRow): string {
  return `Copy as ${command === null ? 'a command' : toolOf(command)}`;
}

function goTo({ device, target }: TransferRow): void {
  if (!status.hasSession || device === '') return;
  if (target) workspace.showRegister(device, target);
  else workspace.showDevice(device);
}

function openMenu(row: TransferRow, at: Point): void {
  const { device, command, wire } = row;
  showMenu(
    at,
    [
      { label: copyLabel(row), enabled: command !== null, run: () => copy(command ?? '') },
      { label: 'Copy the bytes on the wire', run: () => copy(wire) },
    ],
    [
      { label: 'Go to the register', enabled: status.hasSession && row.target !== null, run: () => goTo(row) },
      { label: 'Show only this device', enabled: device !== '', run: () => logs.showDevice(device) },
    ],
    momentMenu(row.timeNs),
  );
}

watch(filterKey, () => (selected.value = undefined));
</script>

<template>
  <div class="pane">
    <div class="toolbar">
      <SearchField v-model="filter.search" label="Filter: words, or -word to hide" />
      <AppButton v-if="scope" icon="close" label="Show every transfer" @click="logs.showAll">{{ scope }}</AppButton>
      <ToggleSwitch v-model="filter.problemsOnly">Errors only</ToggleSwitch>
      <span class="grow faint right clip">{{ log ? counted(log.end - log.first, 'transfer') : '' }}</span>
      <SlotItems :entries="entriesOf('busLogToolbarItems')" />
    </div>
    <LogList
      v-if="log && log.end > log.first"
      :key="filterKey"
      v-slot="{ row }"
      label="Transfers"
      columns="80px 60px minmax(56px, 0.8fr) 30px minmax(90px, 1.7fr) minmax(46px, 0.5fr) minmax(70px, 1.4fr) minmax(50px, 1fr)"
      :headings="['Time (s)', 'Address', 'Device', 'Op', 'Register', 'Raw', 'Value', 'Caused by']"
      :log="log"
      @wanted="wanted = $event"
      @select="selected = $event"
      @activate="goTo"
      @menu="openMenu"
    >
      <span class="mono faint clip"><LiveText :text="formatTimestamp(row.timeNs)" /></span>
      <span class="mono muted"><LiveText :text="row.place" /></span>
      <span class="clip" :title="row.device"><LiveText :text="row.device" /></span>
      <span :class="row.direction === 'write' || row.direction === 'send' ? 'warning' : 'muted'"
        ><LiveText :text="row.direction"
      /></span>
      <span class="mono clip" :title="row.register">
        <span :class="{ link: row.target && status.hasSession }" @click="goTo(row)"
          ><LiveText :text="row.register"
        /></span>
      </span>
      <span class="mono clip" :title="row.raw"><LiveText :text="row.raw" /></span>
      <span v-if="row.problem" class="row danger"><AppIcon name="error" :size="12" />{{ row.problem }}</span>
      <span v-else class="clip" :title="row.doubt || row.value">
        {{ row.value }} <span v-if="row.doubt" class="warning">({{ row.doubt }})</span>
      </span>
      <span class="faint clip" :title="row.origin">{{ shortOrigin(row.origin) }}</span>
    </LogList>
    <EmptyState v-else-if="filter.file" title="This file has caused no transfer">
      Read it first. A driver may also answer from its cache, with no transfer.
    </EmptyState>
    <EmptyState v-else-if="log" title="No transfers to show">
      Clear the filters, or make some: read a sysfs file, or run <code>sensors</code> in the console.
    </EmptyState>
    <div v-if="selected" class="toolbar detail">
      <span class="mono grow clip" :title="`${selected.wire}\nA star marks a NACK.`">{{ selected.wire }}</span>
      <span class="faint">{{ Math.round(selected.durationNs / 1000) }} µs</span>
      <AppButton
        v-if="selected.command"
        kind="quiet"
        icon="copy"
        :label="selected.command"
        @click="copy(selected.command)"
      >
        {{ copyLabel(selected) }}
      </AppButton>
    </div>
  </div>
</template>

<style scoped>
.detail {
  height: 27px;
  padding-left: 10px;
  border-top: 1px solid var(--line);
  border-bottom: 0;
  background: var(--chrome);
}
</style>
