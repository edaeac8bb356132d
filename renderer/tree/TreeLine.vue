<script setup lang="ts">
import { computed } from 'vue';
import type { DeviceStatus } from '../../core/tools/views/device-status';
import type { TreeNode } from '../../core/tools/views/tree';
import AppIcon from '../components/AppIcon.vue';
import { describeOff } from '../components/off-cause';
import { entriesOf } from '../stores/registry';
import SlotItems from '../shell/SlotItems.vue';
import { CONDITIONS } from './conditions';
import { useTree } from './store';

const { node, status } = defineProps<{ node: TreeNode; status?: DeviceStatus }>();
const tree = useTree();
const condition = computed(() => status && CONDITIONS[status.condition]);
const off = computed(() => {
  if (!status?.off) return undefined;
  const { page, cause } = status.off;
  const { short, long } = describeOff(cause);
  const where = page === 0 ? '' : `page ${page} `;
  return {
    short: where + short,
    long: (where && `Page ${page}: `) + long,
    tone: 'fault' in cause ? 'danger' : 'muted',
  };
});
const isNamedAfterPart = computed(() => node.label.includes(node.detail.replace(/^.*,/, '')));
</script>

<template>
  <div class="row line" :style="{ '--depth': node.depth }" :title="`${node.label} (${node.detail})`">
    <AppIcon
      v-if="tree.parents.has(node.key)"
      :name="tree.isCollapsed(node.key) ? 'right' : 'down'"
      :size="12"
      class="faint twisty"
      @click.stop="tree.toggle(node.key)"
      @dblclick.stop
    />
    <AppIcon v-else name="blank" :size="12" />
    <template v-if="node.kind === 'device'">
      <span class="row" :class="condition?.tone" role="img" :aria-label="condition?.label" :title="condition?.label">
        <AppIcon :name="condition?.icon ?? 'blank'" :size="13" />
      </span>
      <span class="mono faint address">{{ node.address?.slice(2) }}</span>
      <span class="clip" :class="{ faint: status?.condition === 'not-modelled' }">{{ node.label }}</span>
      <span class="clip faint detail">{{ isNamedAfterPart ? '' : node.detail }}</span>
    </template>
    <template v-else>
      <span class="clip" :class="{ bus: node.kind !== 'channel', muted: node.kind === 'channel' }">{{
        node.label
      }}</span>
      <span class="clip faint detail">{{ node.detail }}</span>
    </template>
    <SlotItems :entries="entriesOf('treeBadges', node)" :given="{ node }" />
    <span
      v-if="status?.faults.length"
      class="row warning"
      role="img"
      :aria-label="`fault: ${status.faults.join(', ')}`"
      :title="`fault: ${status.faults.join(', ')}`"
    >
      <AppIcon name="bolt" :size="12" />
    </span>
    <span
      v-if="tree.isCollapsed(node.key) && tree.aboveAlarms.has(node.key)"
      class="row danger"
      role="img"
      aria-label="alarm below"
    >
      <AppIcon name="warning" :size="12" />
    </span>
    <span v-if="off" class="row small" :class="off.tone" :title="off.long">{{ off.short }}</span>
    <span v-else-if="status?.headline" class="mono" :class="status.condition === 'alarm' ? 'danger' : 'muted'">
      {{ status.headline }}
    </span>
  </div>
</template>

<style scoped>
.line {
  gap: 4px;
  height: 100%;
  margin-left: -6px;
  padding-left: calc(var(--depth) * 10px);
  /* A guide line for each level above. */
  background: repeating-linear-gradient(90deg, transparent 0 5px, var(--line) 5px 6px, transparent 6px 10px) 0 0 /
    calc(var(--depth) * 10px) 100% no-repeat;
}

.line > .row,
.line > .mono {
  flex: none;
}

.twisty {
  box-sizing: content-box;
  margin: -5px -4px;
  padding: 5px 4px;
  cursor: pointer;
}

.address {
  margin-right: 2px;
}

.bus {
  font-weight: 600;
}

.detail {
  flex: 1 1 0;
  margin-left: 2px;
  font-size: var(--size-small);
}
</style>
