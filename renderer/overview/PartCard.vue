<script setup lang="ts">
import { computed } from 'vue';
import type { PartView } from '../../core/features/plant/view';
import AppIcon from '../components/AppIcon.vue';
import { describeOff } from '../components/off-cause';
import SignalSlider from '../components/SignalSlider.vue';
import { useFaults } from '../faults/store';
import PlugButton from '../modules/PlugButton.vue';
import { useModules } from '../modules/store';
import { showMenu } from '../stores/context-menu';
import type { MenuItem } from '../stores/registry';
import { useConsole } from '../stores/console';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';

const { part } = defineProps<{ part: PartView }>();
const faults = useFaults();
const modules = useModules();
const shell = useConsole();
const status = useStatus();
const workspace = useWorkspace();

function quantity(value: number, unit: string): string {
  const size = Math.abs(value);
  return `${value.toFixed(size >= 100 || size === 0 ? 0 : size >= 10 ? 1 : 2)} ${unit}`;
}

const isLoad = computed(() => part.kind === 'load' || part.kind === 'fans');
const module = computed(() => (part.kind === 'fans' ? undefined : modules.ofPart.get(part.name)));
const off = computed(() => part.off && describeOff(part.off));
const summary = computed(() => {
  const flow = [quantity(part.volts, 'V'), quantity(part.amps, 'A'), quantity(part.watts, 'W')].join(', ');
  const loss = isLoad.value || part.kind === 'source' ? '' : `; loses ${quantity(part.lossWatts, 'W')}`;
  return `${part.label}: ${part.kind}${part.device ? `, ${part.chip} ${part.device}` : ''}\n${off.value?.long ?? flow + loss}`;
});

async function openMenu({ clientX, clientY, currentTarget, detail, type }: MouseEvent): Promise<void> {
  const { name, device, switchedOff, demand, kind } = part;
  const box = (currentTarget as Element).getBoundingClientRect();
  const at = type === 'click' && detail === 0 ? { x: box.left, y: box.bottom } : { x: clientX, y: clientY };
  const command = (label: string, ...words: string[]): MenuItem => ({
    label,
    enabled: status.isLive,
    run: () => shell.run(...words),
  });
  const items: MenuItem[] = device ? [{ label: `Go to ${device}`, run: () => workspace.showDevice(device) }] : [];
  if (switchedOff === true) items.push(command(`Switch ${name} back on`, 'release', `${name}.enable`));
  if (switchedOff === false) items.push(command(`Switch ${name} off`, 'set', `${name}.enable`, '0'));
  if (demand) items.push(command("Back to the board file's load", 'release', demand.signal));
  showMenu(at, [...items, ...modules.menuFor(module.value)], kind === 'fans' ? [] : await faults.menuFor(name));
}
</script>

<template>
  <div
    class="card"
    :class="[`is-${part.condition}`, { load: isLoad }]"
    role="group"
    :aria-label="part.label"
    :title="summary"
    @contextmenu.prevent="openMenu"
  >
    <div class="row head">
      <button class="row grow title" aria-haspopup="menu" @click="openMenu">
        <AppIcon v-if="part.condition === 'shorted'" name="bolt" :size="12" />
        <b class="clip">{{ part.label }}</b>
        <span v-if="part.demand && off && part.off?.kind !== 'no-input'" class="grow right clip">{{ off.short }}</span>
        <span v-else-if="isLoad" class="grow right figure">{{ quantity(part.watts, 'W') }}</span>
        <span v-else class="grow right clip faint chip">{{ part.chip ?? part.kind }}</span>
      </button>
      <PlugButton v-if="module" :module="module" />
    </div>
    <p v-if="part.condition === 'unplugged'" class="flow">unplugged</p>
    <SignalSlider v-else-if="part.demand" v-bind="part.demand" :min="0" :label="`${part.name} load`" />
    <p v-else-if="part.condition === 'on' || part.volts > 0" class="row figure flow">
      <span>{{ quantity(part.volts, 'V') }}</span>
      <span class="grow right">{{ quantity(part.amps, 'A') }}</span>
    </p>
    <p v-else class="clip flow" :class="{ tripped: part.off && 'fault' in part.off }">
      {{ part.condition === 'shorted' ? 'shorted, ' : '' }}{{ off?.short ?? 'off' }}
    </p>
  </div>
</template>

<style scoped>
.card {
  position: absolute;
  padding: 1px 7px 0;
  border: 1px solid var(--line-strong);
  border-radius: 6px;
  background: var(--raised);
  font-size: var(--size-mono);
  line-height: 16px;
  white-space: nowrap;
}

.card:hover {
  border-color: var(--accent);
}

.load {
  border-color: transparent;
  background: var(--selected);
}

.head {
  gap: 1px;
}

.head > .plug {
  margin-right: -4px;
}

.title {
  gap: 4px;
  min-width: 0;
}

b {
  font-weight: 600;
}

.chip {
  font-size: 10px;
}

.figure {
  font-variant-numeric: tabular-nums;
}

.flow {
  color: var(--text-muted);
}

.is-off,
.is-unplugged {
  border: 1px dashed var(--line-strong);
  background: var(--surface);
  color: var(--text-faint);
}

.is-low {
  border-color: var(--warning);
  background: var(--warning-soft);
  color: var(--warning);
}

.is-shorted {
  border-color: var(--danger);
  background: var(--danger-soft);
  color: var(--danger);
}

:not(.is-on) > .flow {
  color: inherit;
}

.card > .tripped {
  color: var(--danger);
}
</style>
