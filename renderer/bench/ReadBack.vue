<script setup lang="ts">
import type { Delivered } from '../../core/features/bench/stored/state';
import { counted } from '../components/format';
import StatusBadge from '../components/StatusBadge.vue';
import PlainTable from './PlainTable.vue';

defineProps<{ delivered: Delivered }>();
</script>

<template>
  <p v-if="delivered.writes.length === 0" class="good" role="status">
    Nothing was written: the real chip already holds these values.
  </p>
  <template v-else>
    <PlainTable
      label="Read-back"
      :headings="[delivered.isRestoring ? 'Restored' : 'Applied', 'Was', 'Wanted', 'Read back', '']"
    >
      <tr v-for="{ key, real, other, outcome, held } in delivered.writes" :key="key" class="mono">
        <td>{{ key }}</td>
        <td class="muted">{{ real }}</td>
        <td>{{ other }}</td>
        <td>{{ held }}</td>
        <td>
          <StatusBadge v-if="outcome === 'held'" tone="good" icon="check">matches</StatusBadge>
          <StatusBadge v-else-if="outcome === 'failed'" tone="danger" icon="error">failed</StatusBadge>
          <StatusBadge v-else>not written</StatusBadge>
        </td>
      </tr>
    </PlainTable>
    <p v-if="delivered.failure" class="danger" role="status">{{ delivered.failure }}</p>
    <p v-else-if="delivered.writes.every(({ outcome }) => outcome === 'held')" class="good" role="status">
      Wrote {{ counted(delivered.writes.length, 'register') }} to the real chip, and read each back.
    </p>
  </template>
</template>
