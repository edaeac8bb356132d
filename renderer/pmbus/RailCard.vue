<script setup lang="ts">
import { computed } from 'vue';
import type { CommandResult } from '../../core/session/console/command';
import type { Phase } from '../../core/chips/pmbus/model/state';
import type { RailCard } from '../../core/tools/views/rails';
import AppButton from '../components/AppButton.vue';
import { counted, formatNumber, plainNumber } from '../components/format';
import { describeOff } from '../components/off-cause';
import StatusBadge from '../components/StatusBadge.vue';
import ValueField from '../components/ValueField.vue';
import { runReg, type PageTarget } from '../device/register-actions';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';
import ReadingRow from './ReadingRow.vue';
import StatusTree from './StatusTree.vue';

const PHASE_LABELS: Record<Phase, string> = {
  off: 'off',
  'start-delay': 'starting',
  rising: 'rising',
  on: 'on',
  'stop-delay': 'stopping',
  falling: 'falling',
  'retry-delay': 'waiting to retry',
  'held-off': 'held off by a fault',
  'latched-off': 'latched off',
};
/** The margins leave the chip acting on faults. */
const OPERATIONS = { on: '0x80', off: '0x00', low: '0x98', high: '0xa8' };
const TRIPPED: (Phase | null)[] = ['retry-delay', 'held-off', 'latched-off'];

const { rail, target } = defineProps<{
  rail: RailCard;
  target: PageTarget;
  showsLimits: boolean;
  showsClearBits: boolean;
}>();
const status = useStatus();
const workspace = useWorkspace();
const isTripped = computed(() => TRIPPED.includes(rail.phase));
const state = computed(() => {
  if (rail.phase) return PHASE_LABELS[rail.phase];
  return rail.on === null ? 'not read' : rail.on ? 'on' : 'off';
});

function operate(operation: keyof typeof OPERATIONS): Promise<CommandResult> {
  return runReg(target, 'OPERATION', OPERATIONS[operation]);
}

/** Clearing the faults does not restart a rail that has latched off: it has to be commanded off, then on. */
async function restart(): Promise<void> {
  const { error } = await operate('off');
  if (!error) await operate('on');
}
</script>

<template>
  <section :aria-label="`Page ${rail.page}`" :class="{ tripped: isTripped }">
    <header class="row">
      <h3>Page {{ rail.page }}</h3>
      <template v-if="rail.switchable || rail.on === false">
        <StatusBadge :tone="isTripped ? 'danger' : rail.on ? 'good' : undefined" :icon="isTripped ? 'error' : 'power'">
          {{ state }}
        </StatusBadge>
        <StatusBadge v-if="rail.on && rail.powerGood !== null" :tone="rail.powerGood ? 'good' : 'warning'">
          {{ rail.powerGood ? 'power good' : 'power not good' }}
        </StatusBadge>
        <StatusBadge v-if="rail.margin" tone="warning">margin {{ rail.margin }}</StatusBadge>
      </template>
      <span class="grow" />
      <button
        v-if="rail.changedCount > 0"
        class="link small"
        :title="`Show the ${counted(rail.changedCount, 'setting')} changed from reset`"
        @click="workspace.showRegister(target.device, { page: rail.page })"
      >
        {{ rail.changedCount }} changed
      </button>
    </header>
    <fieldset class="row" :disabled="!status.isLive">
      <template v-if="rail.switchable">
        <AppButton v-if="rail.phase === 'latched-off'" kind="primary" label="OPERATION off, then on" @click="restart">
          Restart
        </AppButton>
        <AppButton v-else label="On, at VOUT_COMMAND" @click="operate('on')">On</AppButton>
        <AppButton label="Off at once" @click="operate('off')">Off</AppButton>
      </template>
      <template v-if="rail.marginable">
        <AppButton label="On, at VOUT_MARGIN_LOW" @click="operate('low')">Margin low</AppButton>
        <AppButton label="On, at VOUT_MARGIN_HIGH" @click="operate('high')">Margin high</AppButton>
      </template>
      <AppButton v-if="rail.canClearFaults" @click="runReg(target, 'CLEAR_FAULTS')">Clear faults</AppButton>
    </fieldset>
    <p v-if="rail.off" class="small" :class="isTripped ? 'danger' : 'muted'">{{ describeOff(rail.off).long }}</p>
    <p v-if="rail.obstacle" class="warning small">{{ rail.obstacle }}</p>
    <div class="body">
      <div class="status">
        <StatusTree v-if="rail.status" :node="rail.status" :shows-clear="showsClearBits" :age="rail.statusAge" />
        <p v-else-if="rail.statusAge" class="muted">Nothing has been seen of its status. Choose Read all.</p>
      </div>
      <div class="readings">
        <ReadingRow
          v-for="reading in rail.readings"
          :key="reading.command"
          :reading="reading"
          :target="target"
          :shows-limits="showsLimits"
        />
        <div v-if="rail.setPoint" class="line">
          <span class="mono muted">VOUT_COMMAND</span>
          <ValueField
            class="right"
            :label="`VOUT_COMMAND of page ${rail.page}`"
            :value="formatNumber(rail.setPoint.value)"
            :disabled="!status.isLive"
            @commit="runReg(target, 'VOUT_COMMAND', plainNumber($event, rail.setPoint.unit))"
          />
          <span class="muted">{{ rail.setPoint.unit }}</span>
        </div>
        <ol v-if="rail.phaseAmps.length > 0" aria-label="Phase currents" title="The model shares the load equally">
          <li v-for="(amps, phase) in rail.phaseAmps" :key="phase" class="mono">
            <span class="faint">φ{{ phase }}</span> {{ amps.toFixed(1) }} A
          </li>
        </ol>
      </div>
    </div>
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex-direction: column;
  gap: 5px;
  min-width: 0;
  padding: 6px 8px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}

.tripped {
  border-color: var(--danger);
}

h3 {
  font-size: var(--size-text);
  font-weight: 600;
}

fieldset {
  --height-control: 22px;

  flex-wrap: wrap;
  gap: 3px;
  font-size: var(--size-mono);
}

fieldset .button {
  padding: 0 5px;
}

/* Side by side in a wide card. In a narrow one the status comes first, so that a fault is never out of sight. */
.body {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(270px, 1fr));
  gap: 2px 20px;
}

.readings :deep(.line) {
  display: grid;
  grid-template-columns: minmax(0, 146px) 68px 26px minmax(30px, 1fr);
  align-items: center;
  gap: 4px;
  min-height: 20px;
}

ol {
  display: flex;
  flex-wrap: wrap;
  gap: 0 12px;
  margin: 4px 0 0;
  padding: 0;
  list-style: none;
}
</style>
