<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { SignalRow } from '../../core/tools/views/timing/signal-list';
import { useView } from '../backend/use-view';
import AppIcon from '../components/AppIcon.vue';
import EmptyState from '../components/EmptyState.vue';
import { counted } from '../components/format';
import { rowsIn, useRowRange } from '../components/row-range';
import SearchField from '../components/SearchField.vue';
import StatusBadge from '../components/StatusBadge.vue';
import TickBox from '../components/TickBox.vue';
import VirtualList from '../components/VirtualList.vue';
import { showMenu, type Point } from '../stores/context-menu';
import { useKept } from '../stores/kept';
import { forcings } from './forcing';
import LevelMark from './LevelMark.vue';
import SignalDetail from './SignalDetail.vue';
import { useTiming } from './store';

const timing = useTiming();
const list = ref<InstanceType<typeof VirtualList>>();
const search = useKept('signals.search', '');
const active = useKept('signals.row', -1);
const { wanted, follow } = useRowRange();
const table = useView('signals.list', () => ({ search: search.value, ...wanted.value }));
const selected = computed(() => rowsAt(active.value).at(0));

const rowsAt = (index: number): SignalRow[] => rowsIn(table.value, index);

function toggle({ key, isTracked }: SignalRow): void {
  if (isTracked) timing.toggle(key);
}

function showLastEdge({ key, name }: SignalRow): Promise<void> {
  return timing.showLastEdge(key, name);
}

function onKey(event: KeyboardEvent): unknown {
  const row = selected.value;
  if (!row || event.ctrlKey || event.metaKey || event.altKey) return undefined;
  const forcing = forcings(row).find(({ key }) => key === event.key.toLowerCase());
  if (event.key !== ' ' && !forcing) return undefined;
  event.preventDefault();
  return forcing ? forcing.enabled && forcing.run() : toggle(row);
}

function openMenu(index: number, at: Point): void {
  for (const row of rowsAt(index)) {
    const label = timing.keys.includes(row.key) ? 'Remove from the diagram' : 'Add to the diagram';
    showMenu(at, forcings(row), [
      { label, enabled: row.isTracked, run: () => toggle(row) },
      { label: 'Show its last edge', enabled: row.isTracked, run: () => showLastEdge(row) },
    ]);
  }
}

function enterList(): void {
  active.value = 0;
  list.value?.scroller?.focus();
}

watch(search, () => (active.value = -1));
</script>

<template>
  <div class="pane">
    <div class="toolbar">
      <SearchField
        v-model="search"
        class="grow"
        label="Find a signal"
        @keydown.enter="enterList"
        @keydown.down.prevent="enterList"
      />
      <button
        v-if="table?.fightCount"
        type="button"
        title="List them"
        @click="search = search === 'fight' ? '' : 'fight'"
      >
        <StatusBadge tone="danger" icon="bolt">{{ counted(table.fightCount, 'fight') }}</StatusBadge>
      </button>
      <button
        v-if="table?.forcedCount"
        type="button"
        title="List them"
        @click="search = search === 'forced' ? '' : 'forced'"
      >
        <StatusBadge tone="warning" icon="lock">{{ table.forcedCount }} forced</StatusBadge>
      </button>
    </div>
    <VirtualList
      v-if="table?.total"
      ref="list"
      v-slot="{ index }"
      v-model:active="active"
      label="Nets, lines and rails"
      columns="14px minmax(0, 1.2fr) 60px minmax(0, 1fr)"
      :headings="['', 'Signal', 'Level', 'Driven by']"
      :row-height="22"
      :count="table.total"
      :row-attributes="(index) => ({ 'aria-checked': rowsAt(index).some(({ key }) => timing.keys.includes(key)) })"
      @range="follow"
      @key="onKey"
      @menu="openMenu"
      @activate="rowsAt($event).forEach(showLastEdge)"
    >
      <template v-for="row in rowsAt(index)" :key="row.key">
        <TickBox
          :ticked="timing.keys.includes(row.key)"
          :class="{ idle: !row.isTracked }"
          :title="row.isTracked ? 'Show it in the diagram' : 'It is on no net, so it has no edges'"
          @click="toggle(row)"
          @dblclick.stop
        />
        <span class="clip" :class="{ muted: !row.isTracked }" :title="row.key">{{ row.name }}</span>
        <LevelMark :kind="row.kind" :value="row.value" />
        <span
          class="row"
          :class="{ danger: row.trouble === 'fight', warning: row.trouble === 'forced', muted: !row.trouble }"
          :title="row.cause"
        >
          <AppIcon v-if="row.trouble" :name="row.trouble === 'fight' ? 'bolt' : 'lock'" :size="12" />
          <span class="clip">{{ row.cause }}</span>
        </span>
      </template>
    </VirtualList>
    <EmptyState v-else-if="table" title="No signal is found">
      Search by a name, a chip, or a word such as <code>rail</code>, <code>line</code> or <code>forced</code>.
    </EmptyState>
    <SignalDetail v-if="selected" :row="selected" />
  </div>
</template>

<style scoped>
.idle {
  opacity: 0.35;
}

:deep(.line) {
  column-gap: 8px;
  font-size: var(--size-mono);
}

:deep(.headings) {
  font-size: var(--size-small);
}
</style>
