<script setup lang="ts">
import { ref, watch } from 'vue';
import { KIND_LABELS, type Series } from '../../core/tools/plots/series';
import { useView, type View } from '../backend/use-view';
import EmptyState from '../components/EmptyState.vue';
import { rowsIn, useRowRange } from '../components/row-range';
import SearchField from '../components/SearchField.vue';
import TickBox from '../components/TickBox.vue';
import VirtualList from '../components/VirtualList.vue';
import { usePlots } from './store';

const plots = usePlots();
const active = ref(-1);
const list = ref<InstanceType<typeof VirtualList>>();
const { wanted, follow } = useRowRange();
const found = useView('plots.catalogue', () => ({ search: plots.search, ...wanted.value }));

const rowsAt = (index: number): View<'plots.catalogue'>['rows'] => rowsIn(found.value, index);

/** A register is known by its capitals, and its name needs the room. */
function detailOf({ kind, unit }: Pick<Series, 'kind' | 'unit'>): string {
  return [unit, kind === 'register' ? '' : KIND_LABELS[kind]].filter(Boolean).join(' · ');
}

async function toggle(index: number): Promise<void> {
  for (const row of rowsAt(index)) await plots.toggle(row);
}

async function onKey(event: KeyboardEvent): Promise<void> {
  if (event.key !== ' ') return;
  event.preventDefault();
  await toggle(active.value);
}

function enterList(): void {
  active.value = 0;
  list.value?.scroller?.focus();
}

watch(
  () => plots.search,
  () => {
    active.value = -1;
    list.value?.reveal(0);
  },
);
</script>

<template>
  <aside class="pane">
    <div class="toolbar">
      <SearchField v-model="plots.search" class="grow" label="Find a reading" @keydown.down.prevent="enterList" />
    </div>
    <VirtualList
      v-if="found && found.total > 0"
      ref="list"
      v-slot="{ index }"
      v-model:active="active"
      label="Readings to plot"
      columns="14px minmax(0, 1fr) auto"
      :row-height="22"
      :count="found.total"
      :row-attributes="(index) => ({ 'aria-checked': rowsAt(index).some(plots.has) })"
      @range="follow"
      @pick="toggle"
      @key="onKey"
    >
      <template v-for="row in rowsAt(index)" :key="row.name">
        <TickBox :ticked="plots.has(row)" />
        <span class="clip name" :title="row.name"
          ><bdi>{{ row.name }}</bdi></span
        >
        <span class="faint small">{{ detailOf(row) }}</span>
      </template>
    </VirtualList>
    <EmptyState v-else-if="plots.search" title="Nothing matches">Search by name, unit or kind.</EmptyState>
  </aside>
</template>

<style scoped>
aside.pane {
  flex: 0 0 clamp(200px, 29%, 320px);
  border-right: 1px solid var(--line);
}

/* Names differ at their ends, so it is the start that is cut off. */
.name {
  direction: rtl;
  text-align: left;
}
</style>
