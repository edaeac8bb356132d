<script setup lang="ts">
import { computed } from 'vue';
import type { DeviceView } from '../../core/tools/views/device';
import AppButton from '../components/AppButton.vue';
import EmptyState from '../components/EmptyState.vue';
import { useView } from '../backend/use-view';
import { useWorkspace } from '../stores/workspace';
import { useKept } from '../stores/kept';
import RailCard from './RailCard.vue';

const { device } = defineProps<{ device: DeviceView }>();
const workspace = useWorkspace();
const rails = useView('device.pages', () => ({ device: device.name }));
const showsLimits = useKept('pages.showsLimits', false);
const showsClearBits = useKept('pages.showsClearBits', false);
const troubled = computed(() => (rails.value ?? []).filter(({ status }) => status?.set).map(({ page }) => page));
</script>

<template>
  <div v-if="rails?.length" class="pane">
    <div class="toolbar">
      <label class="row muted"><input v-model="showsLimits" type="checkbox" />Limits</label>
      <label class="row muted"><input v-model="showsClearBits" type="checkbox" />All status bits</label>
      <span class="grow clip warning right">
        {{ rails.length > 1 && troubled.length > 0 ? `Status bits are set on page ${troubled.join(', ')}` : '' }}
      </span>
      <AppButton kind="quiet" @click="workspace.showRegister(device.name, { address: 0, page: 0 })">
        All commands
      </AppButton>
    </div>
    <div class="scroll">
      <div class="rails">
        <RailCard
          v-for="rail in rails"
          :key="rail.page"
          :rail="rail"
          :target="{ device: device.name, page: device.pages > 1 ? rail.page : null }"
          :shows-limits="showsLimits"
          :shows-clear-bits="showsClearBits"
        />
      </div>
    </div>
  </div>
  <EmptyState v-else-if="rails" title="This chip has no readings">Its commands are on the Registers tab.</EmptyState>
</template>

<style scoped>
.toolbar {
  gap: 12px;
  height: 28px;
}

.rails {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(300px, 1fr));
  gap: 8px;
  padding: 8px;
}
</style>
