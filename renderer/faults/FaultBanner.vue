<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import AppIcon from '../components/AppIcon.vue';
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
  <section class="row banner" aria-label="Active faults">
    <strong class="row warning count"><AppIcon name="bolt" />{{ counted(faults.active.length, 'fault') }}</strong>
    <div class="row grow list">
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
    </div>
    <AppButton :disabled="!status.isLive" @click="shell.run('fault', 'clear')">Clear all</AppButton>
  </section>
</template>

<style scoped>
.banner {
  --height-control: 20px;
  flex: none;
  gap: 12px;
  padding: 3px 8px 3px 10px;
  border-top: 1px solid var(--line);
  background: var(--warning-soft);
  white-space: nowrap;
}

.count,
.fault {
  flex: none;
}

.list {
  flex-wrap: wrap;
  gap: 3px 6px;
  max-height: 72px;
  overflow: auto;
}

.fault {
  padding-left: 8px;
  border-radius: var(--radius);
  background: var(--surface);
}

b,
.link {
  font-weight: 600;
}
</style>
