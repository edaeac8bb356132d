<script setup lang="ts">
import { computed, watchEffect } from 'vue';
import { useView } from '../backend/use-view';
import NoBmc from '../bmc/NoBmc.vue';
import { useBmc } from '../bmc/store';
import AppButton from '../components/AppButton.vue';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import { useConsole } from '../stores/console';
import { useStatus } from '../stores/status';
import LoopEditor from './LoopEditor.vue';
import StepResponses from './StepResponses.vue';
import { useFans } from './store';
import ZoneTable from './ZoneTable.vue';

const bmc = useBmc();
const fans = useFans();
const status = useStatus();
const view = useView('fans', {});
const rows = computed(() => view.value?.zones.flatMap(({ loops }) => loops) ?? []);
const loop = useView('fans.loop', () => (fans.chosen === null ? null : { id: fans.chosen }));
const isLocked = computed(() => !status.isLive || (view.value?.isStepping ?? false));
const plantNote = computed(() => {
  if (view.value?.isGuessing) return 'Heat and airflow are guessed from the loops, not measured.';
  return view.value?.hasOwnPlant ? '' : 'Without a plant, the fans cool nothing.';
});

// Chosen once, so that the editor stays put when another loop takes the lead.
watchEffect(() => {
  if (rows.value.length === 0 || rows.value.some(({ id }) => id === fans.chosen)) return;
  fans.chosen = (rows.value.find(({ leads }) => leads) ?? rows.value[0]).id;
});
</script>

<template>
  <NoBmc v-if="!bmc.running" />
  <div v-else-if="view" class="pane">
    <div class="toolbar">
      <ToggleSwitch
        :model-value="view.isGuessing"
        :disabled="isLocked"
        @update:model-value="useConsole().run('fans', 'plant', $event ? 'on' : 'off')"
      >
        Guessed plant
      </ToggleSwitch>
      <span class="grow clip" :class="view.isGuessing ? 'warning' : 'faint'">{{ plantNote }}</span>
      <AppButton icon="copy" :disabled="!rows.some(({ isTuned }) => isTuned)" @click="fans.copyJson()">
        Copy the tuning as JSON
      </AppButton>
    </div>
    <div class="columns">
      <div class="scroll zones">
        <ZoneTable v-for="zone in view.zones" :key="zone.name" :zone="zone" />
      </div>
      <template v-if="loop">
        <LoopEditor :key="loop.id" class="editor" :loop="loop" :is-locked="isLocked" />
        <StepResponses :key="`steps of ${loop.id}`" :loop="loop" :is-stepping="view.isStepping" />
      </template>
    </div>
  </div>
</template>

<style scoped>
.zones {
  flex: 0 0 32%;
  border-right: 1px solid var(--line);
}

.editor {
  flex: 0 0 250px;
  overflow: auto;
  border-right: 1px solid var(--line);
}
</style>
