<script setup lang="ts">
import { computed, ref } from 'vue';
import type { DeviceStatus } from '../../core/tools/views/device-status';
import type { TreeNode } from '../../core/tools/views/tree';
import AppButton from '../components/AppButton.vue';
import EmptyState from '../components/EmptyState.vue';
import { counted } from '../components/format';
import SearchField from '../components/SearchField.vue';
import VirtualList from '../components/VirtualList.vue';
import { useView, viewsArrived } from '../backend/use-view';
import { showMenu, type Point } from '../stores/context-menu';
import { entriesOf, features } from '../stores/registry';
import SlotItems from '../shell/SlotItems.vue';
import { useWorkspace } from '../stores/workspace';
import { useTree } from './store';
import TreeLine from './TreeLine.vue';

const tree = useTree();
const workspace = useWorkspace();
const visible = ref({ first: 0, count: 0 });

const statuses = useView('tree.statuses', () => {
  const { first, count } = visible.value;
  const devices = tree.lines.slice(first, first + count).filter(({ kind }) => kind === 'device');
  return { devices: devices.map(({ label }) => label) };
});

const active = computed({
  get: () => tree.lines.findIndex(({ key }) => key === workspace.selectedKey),
  set: (index) => (workspace.selectedKey = tree.lines[index].key),
});

function statusOf({ kind, label }: TreeNode): DeviceStatus | undefined {
  const known = statuses.value;
  return kind === 'device' && known && Object.hasOwn(known, label) ? known[label] : undefined;
}

function attributesOf(index: number): object {
  const { key, depth } = tree.lines[index];
  return { 'aria-level': depth + 1, 'aria-expanded': tree.parents.has(key) ? !tree.isCollapsed(key) : undefined };
}

function pick(index: number): void {
  const { kind, label } = tree.lines[index];
  if (kind === 'device') workspace.showDevice(label);
}

async function activate(index: number): Promise<void> {
  const { kind, key, label } = tree.lines[index];
  if (kind !== 'device') return tree.toggle(key);
  workspace.showDevice(label);
  await viewsArrived();
  await workspace.focus('device');
}

function onKey({ key: pressed }: KeyboardEvent): void {
  const node = tree.lines[active.value];
  if (!node) return;
  const isOpen = tree.parents.has(node.key) && !tree.isCollapsed(node.key);
  if (pressed === 'ArrowRight') {
    if (isOpen) active.value++;
    else if (tree.isCollapsed(node.key)) tree.toggle(node.key);
  } else if (pressed === 'ArrowLeft') {
    if (isOpen) tree.toggle(node.key);
    else if (node.parent) workspace.selectedKey = node.parent;
  }
}

async function takeFirstFound(): Promise<void> {
  if (tree.lines.length === 0) await viewsArrived();
  const first = tree.lines.find(({ kind, key }) => kind === 'device' && !(tree.isFiltered && tree.parents.has(key)));
  if (first) workspace.showDevice(first.label);
  await workspace.focus('tree');
}

async function openMenu(index: number, at: Point): Promise<void> {
  const node = tree.lines[index];
  showMenu(at, ...(await Promise.all(features.map((feature) => feature.treeMenu?.(node) ?? []))));
}
</script>

<template>
  <nav class="pane" aria-label="Devices" data-focus="tree">
    <div class="toolbar" data-focus="tree-search">
      <SearchField
        v-model="tree.search"
        class="grow"
        label="Find a device"
        @keydown.enter.down.prevent="takeFirstFound"
      />
      <AppButton
        v-if="tree.alarms.length > 0 || tree.alarmsOnly"
        :kind="tree.alarmsOnly ? 'danger' : 'quiet'"
        :class="{ alarms: !tree.alarmsOnly }"
        icon="warning"
        :label="tree.alarmsOnly ? 'Show every device' : 'Show only the devices in alarm'"
        :aria-pressed="tree.alarmsOnly"
        @click="tree.alarmsOnly = !tree.alarmsOnly"
      >
        {{ counted(tree.alarms.length, 'alarm') }}
      </AppButton>
      <SlotItems :entries="entriesOf('treeToolbarItems')" />
    </div>
    <VirtualList
      v-if="tree.lines.length > 0"
      v-slot="{ index }"
      v-model:active="active"
      role="tree"
      label="Device tree"
      columns="minmax(0, 1fr)"
      :row-height="22"
      :count="tree.lines.length"
      :row-attributes="attributesOf"
      @range="(first, count) => (visible = { first, count })"
      @pick="pick"
      @activate="activate"
      @key="onKey"
      @menu="openMenu"
    >
      <TreeLine :node="tree.lines[index]" :status="statusOf(tree.lines[index])" />
    </VirtualList>
    <EmptyState v-else-if="tree.isFiltered" title="No device matches">
      Search by name, chip, bus, address or condition.
      <template #actions><AppButton @click="tree.clearFilter">Show every device</AppButton></template>
    </EmptyState>
    <EmptyState v-else title="This board has no buses">Start with Add, above.</EmptyState>
  </nav>
</template>

<style scoped>
.toolbar {
  padding: 0 6px;
  background: var(--chrome);
}

.toolbar .alarms {
  color: var(--danger);
}
</style>
