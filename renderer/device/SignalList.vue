<script setup lang="ts">
import type { SignalView } from '../../core/tools/views/device';
import { formatNumber } from '../components/format';
import { useView } from '../backend/use-view';
import { showMenu } from '../stores/context-menu';
import { useWorkspace } from '../stores/workspace';
import InputControl from './InputControl.vue';

const { device } = defineProps<{ device: string }>();
const signals = useView('device.signals', () => ({ device }));

function describeOutput({ value, unit }: SignalView): string {
  return unit === '' ? (value ? 'high' : 'low') : `${formatNumber(value)} ${unit}`;
}

function openMenu({ clientX: x, clientY: y }: MouseEvent, name: string): void {
  showMenu({ x, y }, [{ label: `Plot ${name}`, run: () => useWorkspace().showPlot(`${device}.${name}`, 'signal') }]);
}
</script>

<template>
  <aside v-if="signals && signals.inputs.length + signals.outputs.length > 0" aria-label="Inputs and outputs">
    <h3 v-if="signals.inputs.length > 0" class="caption">Inputs</h3>
    <InputControl
      v-for="input in signals.inputs"
      :key="input.name"
      :device="device"
      :input="input"
      @contextmenu.prevent="openMenu($event, input.name)"
    />
    <h3 v-if="signals.outputs.length > 0" class="caption">Outputs</h3>
    <dl
      v-for="output in signals.outputs"
      :key="output.name"
      class="row"
      @contextmenu.prevent="openMenu($event, output.name)"
    >
      <dt class="grow clip">{{ output.name }}</dt>
      <dd class="mono">{{ describeOutput(output) }}</dd>
    </dl>
  </aside>
</template>

<style scoped>
aside {
  flex: none;
  width: 252px;
  padding: 0 12px 10px;
  overflow: hidden auto;
  border-right: 1px solid var(--line);
}

h3 {
  padding: 8px 0 4px;
}

dl {
  height: 22px;
}
</style>
