<script setup lang="ts">
import { useView } from '../backend/use-view';
import { counted } from '../components/format';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import { useStatus } from '../stores/status';
import ConnectionFrame from './ConnectionFrame.vue';
import OfferBadge from './OfferBadge.vue';
import PasteBox from './PasteBox.vue';
import PortField from './PortField.vue';
import { useLinks } from './store';

const links = useLinks();
const status = useStatus();
const buses = useView('linux.buses', {});
</script>

<template>
  <ConnectionFrame :is-on="links.instructions !== null">
    <template #about
      >A real Linux kernel drives the chips of the buses that you offer, and our drivers let go of them.</template
    >
    <template #controls>
      <PortField v-model="links.port" :disabled="links.instructions !== null">USB/IP port</PortField>
    </template>
    <div class="columns">
      <section class="buses scroll" aria-label="Buses to offer">
        <div v-for="{ number, deviceCount } in buses" :key="number" class="row">
          <ToggleSwitch
            :model-value="links.stateOf(number) !== undefined"
            :disabled="!status.isLive"
            @update:model-value="links.setOffered(number, $event)"
          >
            i2c-{{ number }}
          </ToggleSwitch>
          <span class="faint grow clip">{{ counted(deviceCount, 'device') }}</span>
          <OfferBadge :node="{ bus: number }" />
        </div>
      </section>
      <PasteBox v-if="links.instructions" class="grow" :text="links.instructions"
        >Run these as root on the Linux machine.</PasteBox
      >
    </div>
  </ConnectionFrame>
</template>

<style scoped>
.buses {
  flex: 0 0 230px;
  padding: 0 0 8px 8px;
}
</style>
