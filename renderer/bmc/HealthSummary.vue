<script setup lang="ts">
import { counted } from '../components/format';
import StatusBadge from '../components/StatusBadge.vue';
import { HEALTH } from './health';
import { useBmc } from './store';

const bmc = useBmc();
</script>

<template>
  <span v-if="bmc.status" class="row">
    <StatusBadge v-for="{ health, count } in bmc.status.troubles" :key="health" v-bind="HEALTH[health]">
      {{ count }} {{ health }}
    </StatusBadge>
    <StatusBadge v-if="bmc.status.troubles.length === 0" v-bind="HEALTH.ok">
      {{ counted(bmc.status.sensorCount, 'sensor') }}, no alarms
    </StatusBadge>
  </span>
</template>
