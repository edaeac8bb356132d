<script setup lang="ts">
import { computed } from 'vue';
import { IPMI_PORT, REDFISH_PORT } from '../../core/links/management/ports';
import { request } from '../backend/link';
import { usePreference } from '../backend/preferences';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import { useStatus } from '../stores/status';
import ConnectionFrame from './ConnectionFrame.vue';
import PasteBox from './PasteBox.vue';
import PortField from './PortField.vue';
import { useLinks } from './store';

const links = useLinks();
const status = useStatus();
const isOn = computed(() => links.clientCommands !== null);
const redfishPort = usePreference('bmc.redfishPort', REDFISH_PORT);
const ipmiPort = usePreference('bmc.ipmiPort', IPMI_PORT);

function setServed(isServed: boolean): Promise<void> {
  return request('bmc.serve', {
    ports: isServed ? { redfishPort: redfishPort.value, ipmiPort: ipmiPort.value } : null,
  });
}
</script>

<template>
  <ConnectionFrame :is-on>
    <template #about>Clients on this machine read the BMC's sensors, events and FRUs, and switch the host.</template>
    <template #controls>
      <ToggleSwitch :model-value="isOn" :disabled="!status.isLive" @update:model-value="setServed">
        Serve Redfish and IPMI
      </ToggleSwitch>
      <PortField v-model="redfishPort" :disabled="isOn">Redfish port</PortField>
      <PortField v-model="ipmiPort" :disabled="isOn">IPMI port</PortField>
    </template>
    <PasteBox v-if="links.clientCommands" :text="links.clientCommands">
      Run these on this machine. The password is random, and lasts until you quit.
    </PasteBox>
  </ConnectionFrame>
</template>
