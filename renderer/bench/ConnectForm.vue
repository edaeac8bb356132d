<script setup lang="ts">
import { computed, ref, shallowRef, watch, watchEffect } from 'vue';
import type { WiringView } from '../../core/tools/views/bench';
import AppButton from '../components/AppButton.vue';
import { request } from '../backend/link';
import { usePreference } from '../backend/preferences';
import { useKept } from '../stores/kept';
import MachineButton from './MachineButton.vue';
import { useBench } from './store';

const { wiring } = defineProps<{ wiring: WiringView; isFirst: boolean }>();
const bench = useBench();
const bus = useKept<number | undefined>('bench.bus', undefined);
const kind = usePreference('bench.kind', 'demo');
const port = usePreference('bench.port', '');
const ports = shallowRef<WiringView['ports']>([]);
const listingProblem = ref<string | null>(null);
const place = computed(() =>
  kind.value === 'demo' ? undefined : wiring.kinds.find(({ name }) => name === kind.value)?.place,
);
const isComplete = computed(
  () => bus.value !== undefined && (!place.value || place.value.isOptional || port.value.trim() !== ''),
);

function connect(): void {
  const given = place.value ? port.value.trim() : '';
  if (bus.value !== undefined) void bench.run('connect', bus.value, kind.value, ...(given ? [given] : []));
}

async function listPorts(): Promise<void> {
  const asked = kind.value;
  [ports.value, listingProblem.value] = [[], null];
  if (!place.value) return;
  const listed = await request('bench.ports', { kind: asked }).catch((error: Error) => error);
  if (asked !== kind.value) return;
  if (listed instanceof Error) listingProblem.value = listed.message;
  else ports.value = listed;
}

watchEffect(() => {
  if (bus.value === undefined || !wiring.freeBuses.includes(bus.value)) bus.value = wiring.freeBuses[0];
});
watch(kind, listPorts, { immediate: true });
// One kind's place means nothing to another.
watch(
  () => place.value?.noun,
  (noun, before) => noun && before && (port.value = ''),
);
</script>

<template>
  <form v-if="wiring.freeBuses.length > 0 || isFirst" @submit.prevent="connect">
    <h2>{{ isFirst ? 'Work with a real board' : 'Another adapter' }}</h2>
    <p v-if="isFirst" class="muted">
      Log in to a BMC over SSH, or wire an adapter's ground, SDA and SCL to the board, and say which bus that is.
      Connecting sends nothing on the bus, and chips start read-only. The demo adapter needs no hardware.
    </p>
    <div class="row">
      <select v-model="bus" aria-label="Bus">
        <option v-for="number in wiring.freeBuses" :key="number" :value="number">Bus {{ number }}</option>
      </select>
      <select v-model="kind" aria-label="Adapter">
        <option v-for="{ name, title } in wiring.kinds" :key="name" :value="name">{{ title }}</option>
      </select>
      <template v-if="place">
        <input
          v-model="port"
          class="field mono port"
          aria-label="Port"
          list="bench-ports"
          :title="`Its ${place.noun}`"
          :placeholder="place.isOptional ? `${place.noun}, if there are several` : place.example"
          spellcheck="false"
        />
        <datalist id="bench-ports">
          <option v-for="{ path, label } in ports" :key="path" :value="path">{{ label }}</option>
        </datalist>
        <AppButton v-if="kind !== 'ssh'" kind="quiet" icon="refresh" label="List the ports again" @click="listPorts" />
      </template>
      <AppButton kind="primary" type="submit" :disabled="!bench.canAct || !isComplete">Connect</AppButton>
      <MachineButton v-if="kind === 'ssh'" />
    </div>
    <p v-if="listingProblem" class="warning">{{ listingProblem }}</p>
  </form>
</template>

<style scoped>
p {
  max-width: 640px;
}

.port {
  width: 300px;
}
</style>
