<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import FootBanner from '../components/FootBanner.vue';
import { counted } from '../components/format';
import { useConsole } from '../stores/console';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';
import { useFaults } from './store';

const faults = useFaults();
const shell = useConsole();
const status = useStatus();
const workspace = useWorkspace();
</script>

<template>
  <FootBanner name="Active faults" icon="bolt" :count="counted(faults.active.length, 'fault')" is-warning>
    <span v-for="fault in faults.active" :key="`${fault.target} ${fault.kind} ${fault.input}`" class="row fault">
      <button v-if="fault.isDevice" class="link" @click="workspace.showDevice(fault.target)">
        {{ fault.target }}
      </button>
      <b v-else>{{ fault.target }}</b>
      {{ fault.kind }}
      <span v-if="fault.settings" class="mono muted">{{ fault.settings }}</span>
      <AppButton
        kind="quiet"
        icon="close"
        :label="`Clear ${fault.kind} on ${fault.target}`"
        :disabled="!status.isLive"
        @click="faults.clear(fault)"
      />
    </span>
    <template #actions
      ><AppButton :disabled="!status.isLive" @click="shell.run('fault', 'clear')">Clear all</AppButton></template
    >
  </FootBanner>
</template>

<style scoped>
.fault {
  flex: none;
  padding-left: 8px;
  border-radius: var(--radius);
  background: var(--surface);
}

b,
.link {
  font-weight: 600;
}
</style>
