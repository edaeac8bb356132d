<script setup lang="ts">
import { computed } from 'vue';
import AppButton from '../components/AppButton.vue';
import { request } from '../backend/link';
import { useScenario } from '../scenario/store';
import { useCommands } from '../shell/commands';
import { useStatus } from '../stores/status';
import { useWaiting } from '../stores/waiting';
import { SPEEDS, STEPS, useStep } from './steps';
import VirtualTime from './VirtualTime.vue';

const status = useStatus();
const scenario = useScenario();
const waiting = useWaiting();
const commands = useCommands();
const step = useStep();
const speed = computed({ get: () => status.speed, set: (next) => void request('clock.setSpeed', { speed: next }) });
</script>

<template>
  <fieldset class="row clock" :disabled="!status.isLive" :title="status.frozen ?? undefined" aria-label="Clock">
    <span v-if="scenario.state === 'playing'" class="small faint">scenario</span>
    <span
      v-else-if="waiting.underWay && !status.running"
      class="small warning"
      :title="`Time moves until ${waiting.underWay.line} ends`"
    >
      {{ waiting.isPausing ? 'pausing' : 'busy' }}
    </span>
    <span v-else class="small" :class="status.running ? 'faint' : 'warning'">{{
      status.running ? 'running' : 'paused'
    }}</span>
    <div class="clock-face"><VirtualTime /></div>
    <AppButton
      class="toggle"
      :kind="status.running ? 'plain' : 'primary'"
      :icon="status.running ? 'pause' : 'play'"
      label="Run or pause (F8)"
      @click="commands.run('clock.toggle')"
    >
      {{ status.running ? 'Pause' : 'Run' }}
    </AppButton>
    <select v-model="speed" aria-label="Speed" title="Speed, against the wall clock">
      <option v-for="each in SPEEDS" :key="each" :value="each">{{ each }}×</option>
    </select>
    <AppButton icon="step" label="Pause, and step on (F9)" @click="commands.run('clock.step')">Step</AppButton>
    <select v-model="step" aria-label="Length of a step" title="Length of a step">
      <option v-for="each in STEPS" :key="each">{{ each }}</option>
    </select>
  </fieldset>
</template>

<style scoped>
.clock {
  flex: none;
  padding: 0 10px 0 4px;
  border-right: 1px solid var(--line);
}

.clock-face {
  margin-right: 6px;
}

.toggle {
  width: 72px;
}

select {
  border-color: var(--line);
  background-color: var(--chrome);
  color: var(--text-muted);
}

select:hover {
  border-color: var(--line-strong);
}
</style>
