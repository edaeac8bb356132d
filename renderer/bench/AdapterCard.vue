<script setup lang="ts">
import { computed } from 'vue';
import type { LinkView, WiringView } from '../../core/tools/views/bench';
import AppButton from '../components/AppButton.vue';
import AppIcon from '../components/AppIcon.vue';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import { useWorkspace } from '../stores/workspace';
import { useKept } from '../stores/kept';
import ArmSwitch from './ArmSwitch.vue';
import PlainTable from './PlainTable.vue';
import RealMark from './RealMark.vue';
import ScanResults from './ScanResults.vue';
import { useBench } from './store';

const { link, reach } = defineProps<{ link: LinkView; reach?: WiringView['reach'][number] }>();
const bench = useBench();
const workspace = useWorkspace();
const scannedBus = useKept(`scan.${link.bus}.bus`, link.bus);
if (!reach?.buses.includes(scannedBus.value)) scannedBus.value = link.bus;
const isUsable = computed(() => bench.canAct && link.lost === null);
const rows = computed(() => reach?.devices.map((device) => ({ ...device, real: bench.real.get(device.name) })) ?? []);

function setSpeed({ target }: Event): void {
  void bench.run('configure', link.bus, '--speed', (target as HTMLSelectElement).value);
}
</script>

<template>
  <section :aria-label="`Adapter on bus ${link.bus}`">
    <div class="row">
      <h2 class="clip" :title="link.title">Bus {{ link.bus }}: {{ link.title }}</h2>
      <span class="faint clip identity">{{ link.info.identity }}</span>
      <select
        v-if="link.speedsKHz.length > 0"
        :value="link.info.speedKHz"
        aria-label="Speed"
        :disabled="!isUsable"
        @change="setSpeed"
      >
        <option v-for="speed in link.speedsKHz" :key="speed" :value="speed">{{ speed }} kHz</option>
      </select>
      <ToggleSwitch
        v-if="link.info.pullUps !== null"
        :model-value="link.info.pullUps"
        :disabled="!isUsable"
        @update:model-value="bench.run('configure', link.bus, '--pull-ups', $event ? 'on' : 'off')"
      >
        Pull-ups
      </ToggleSwitch>
      <AppButton
        v-if="link.recovers"
        label="Frees a stuck bus with nine clocks and a STOP"
        :disabled="!isUsable"
        @click="bench.run('recover', link.bus)"
      >
        Recover…
      </AppButton>
      <AppButton :disabled="!bench.canAct" @click="bench.run('disconnect', link.bus)">Disconnect</AppButton>
    </div>
    <p v-for="caution in link.info.cautions" :key="caution" class="row warning">
      <AppIcon name="warning" :size="12" />{{ caution }}
    </p>
    <p v-if="link.info.cannot" class="muted">It cannot {{ link.info.cannot.join('; nor ') }}.</p>
    <div class="row">
      <AppButton kind="primary" :disabled="!isUsable" @click="bench.run('bridge', link.bus)"
        >Bridge the whole bus</AppButton
      >
      <AppButton icon="search" :disabled="!isUsable" @click="bench.run('scan', scannedBus)">Scan</AppButton>
      <select v-if="reach && reach.buses.length > 1" v-model="scannedBus" aria-label="Bus to scan">
        <option v-for="bus in reach.buses" :key="bus" :value="bus">Bus {{ bus }}</option>
      </select>
      <span class="muted clip">Even reads can disturb a BMC on the same bus.</span>
    </div>
    <ScanResults v-for="scan in reach?.scans" :key="scan.bus" v-bind="scan" :is-usable="isUsable" />
    <PlainTable v-if="rows.length > 0" label="Devices" :headings="['Device', 'Place', 'Part', 'Answers', '', '']">
      <tr v-for="{ name, id, bus, chip, real, isFarMux } in rows" :key="name">
        <td>
          <button type="button" class="link" @click="workspace.showDevice(name)">{{ name }}</button>
        </td>
        <td class="mono muted">{{ id }}</td>
        <td class="muted">{{ chip ?? 'not modelled' }}</td>
        <td class="state"><RealMark v-if="real" :device="real" /><span v-else class="faint">model</span></td>
        <td class="switch">
          <span v-if="isFarMux && !real" class="faint">its kernel switches it</span>
          <ToggleSwitch
            v-else
            :model-value="real !== undefined"
            :aria-label="`Bridge ${name}`"
            :disabled="real ? !bench.canAct : !isUsable"
            @update:model-value="bench.run($event ? 'bridge' : 'unbridge', bus, name)"
          >
            Real chip
          </ToggleSwitch>
        </td>
        <td class="switch"><ArmSwitch v-if="real" :device="real" /></td>
      </tr>
    </PlainTable>
  </section>
</template>

<style scoped>
.identity {
  flex: 1 1 0;
}

.state {
  width: 80px;
}

td.switch {
  width: 130px;
}
</style>
