<script setup lang="ts">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui';
import { computed } from 'vue';
import StatusBadge from '../components/StatusBadge.vue';
import { CONNECTIONS } from './connections';
import { useLinks, type ConnectionId } from './store';

const links = useLinks();
const shown = computed(() => CONNECTIONS.find(({ id }) => id === links.shown) ?? CONNECTIONS[0]);
</script>

<template>
  <TabsRoot
    class="columns"
    orientation="vertical"
    :model-value="shown.id"
    @update:model-value="links.shown = $event as ConnectionId"
  >
    <TabsList class="ways scroll" aria-label="Connections">
      <TabsTrigger
        v-for="{ id, label, purpose, state } in CONNECTIONS"
        :key="id"
        :value="id"
        class="way"
        :aria-label="label"
      >
        <span class="row">
          <span class="grow clip">{{ label }}</span>
          <StatusBadge v-if="state()" tone="good">{{ state() }}</StatusBadge>
        </span>
        <span class="faint small">{{ purpose }}</span>
      </TabsTrigger>
    </TabsList>
    <TabsContent :key="shown.id" :value="shown.id" class="pane" tabindex="-1"
      ><component :is="shown.component"
    /></TabsContent>
  </TabsRoot>
</template>

<style scoped>
.ways {
  flex: 0 0 190px;
  border-right: 1px solid var(--line);
}

.way {
  display: grid;
  width: 100%;
  padding: 7px 8px 6px 14px;
}

.way:hover {
  background: var(--hover);
}

.way[data-state='active'] {
  background: var(--selected);
}

[role='tabpanel'] {
  outline: none;
}
</style>
