<script setup lang="ts">
import { computed } from 'vue';
import type { DeviceCondition } from '../../core/tools/views/device-status';
import AppButton from '../components/AppButton.vue';
import EmptyState from '../components/EmptyState.vue';
import { counted } from '../components/format';
import StatusBadge from '../components/StatusBadge.vue';
import VirtualList from '../components/VirtualList.vue';
import { additions } from '../edit/additions';
import { useView } from '../backend/use-view';
import { formatShortcut } from '../shell/shortcuts';
import { useBmc } from '../bmc/store';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';
import { CONDITIONS } from '../tree/conditions';
import { useTree } from '../tree/store';

const bmc = useBmc();
const status = useStatus();
const tree = useTree();
const workspace = useWorkspace();
const parts = useView('parts', {});
const total = computed(() => parts.value?.reduce((sum, { count }) => sum + count, 0) ?? 0);

function showFirst(part: string): void {
  const first = tree.nodes.find(({ kind, detail }) => kind === 'device' && detail === part);
  if (first) workspace.showDevice(first.label);
}
</script>

<template>
  <div v-if="parts?.length" class="pane">
    <header class="row">
      <h2>{{ counted(total, 'device') }}</h2>
      <p class="muted clip grow">
        Pick one in the tree, or find one with {{ formatShortcut('Mod+P') }}, to change its inputs and see its
        registers.
      </p>
      <AppButton
        v-if="status.isLive && !bmc.running"
        icon="play"
        label="Polls every sensor once a second, and checks its limits"
        @click="bmc.start"
        >Start a BMC</AppButton
      >
    </header>
    <VirtualList
      v-slot="{ index }"
      label="Parts"
      columns="40px minmax(100px, 180px) minmax(100px, 340px) 1fr"
      :headings="['Count', 'Part', 'What it is', 'State']"
      :count="parts.length"
      @pick="showFirst(parts[$event].part)"
      @activate="showFirst(parts[$event].part)"
    >
      <span class="mono muted">{{ parts[index].count }}</span>
      <span class="mono link clip">{{ parts[index].part }}</span>
      <span class="muted clip">{{ parts[index].title }}</span>
      <span class="row">
        <StatusBadge
          v-for="(count, condition) in parts[index].conditions"
          :key="condition"
          :tone="CONDITIONS[condition as DeviceCondition].tone"
          :icon="CONDITIONS[condition as DeviceCondition].icon"
        >
          {{ count === parts[index].count ? '' : count }} {{ CONDITIONS[condition as DeviceCondition].label }}
        </StatusBadge>
      </span>
    </VirtualList>
  </div>
  <EmptyState v-else-if="parts" title="This board has no devices" icon="chip">
    Pick one from the catalogue, or make one from a dump.
    <template #actions>
      <AppButton v-for="{ label, enabled, run } in additions()" :key="label" :disabled="!enabled" @click="run">{{
        label
      }}</AppButton>
    </template>
  </EmptyState>
</template>

<style scoped>
header {
  flex: none;
  gap: 12px;
  height: 36px;
  padding: 0 10px;
  border-bottom: 1px solid var(--line);
}

h2 {
  flex: none;
  font-size: 15px;
  font-weight: 600;
}
</style>
