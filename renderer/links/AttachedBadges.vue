<script setup lang="ts">
import { computed } from 'vue';
import { useBench } from '../bench/store';
import { counted } from '../components/format';
import StatusBadge from '../components/StatusBadge.vue';
import { useWorkspace } from '../stores/workspace';
import { CONNECTIONS } from './connections';
import { useLinks } from './store';

const bench = useBench();
const links = useLinks();
const workspace = useWorkspace();
const attached = computed(() => CONNECTIONS.filter(({ state }) => state() !== null));
const adapterCount = computed(
  () => new Set(bench.view?.links.filter(({ lost }) => lost === null).map(({ group }) => group)).size,
);
</script>

<template>
  <div v-if="adapterCount + attached.length > 0" class="row" role="group" aria-label="Attached">
    <button v-if="adapterCount > 0" class="row" title="Show the adapters" @click="workspace.workspaceTab = 'bench'">
      <StatusBadge class="real" icon="plug"
        ><span class="name">{{ counted(adapterCount, 'adapter') }}</span></StatusBadge
      >
    </button>
    <button
      v-for="{ id, label, state } in attached"
      :key="id"
      class="row"
      :title="`${label}: ${state()}`"
      @click="links.show(id)"
    >
      <StatusBadge tone="good" icon="link"
        ><span class="name">{{ label }}</span></StatusBadge
      >
    </button>
  </div>
</template>

<style scoped>
[role='group'],
button {
  flex: none;
}

.badge.real {
  background: var(--real-soft);
  color: var(--real);
}

@media (max-width: 1150px) {
  .name {
    display: none;
  }
}
</style>
