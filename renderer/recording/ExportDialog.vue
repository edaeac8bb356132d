<script setup lang="ts">
import { storeToRefs } from 'pinia';
import { computed, ref } from 'vue';
import { EXPORTS } from '../../core/tools/export/formats';
import { searchFor } from '../../core/base/search';
import { formatTimestamp } from '../components/format';
import FormDialog from '../components/FormDialog.vue';
import SearchField from '../components/SearchField.vue';
import { useView } from '../backend/use-view';
import { useRecording } from './store';
import { notATime, parseTimeNs } from './time';

const LISTED_DEVICES = 200;

const recording = useRecording();
const devices = useView('recording.devices', {});
const { exportFormat: format, shownFile: file } = storeToRefs(recording);
const [from, to, search] = [ref(''), ref(''), ref('')];
const chosen = ref<string[]>([]);
const hasSignals = ref(true);
const listed = computed(() => (devices.value ?? []).filter(searchFor(search.value)).slice(0, LISTED_DEVICES));
const range = computed(() => ({ fromNs: parseTimeNs(from.value), toNs: parseTimeNs(to.value) }));
const problem = computed(() => {
  const wrong = [from.value, to.value].find((text) => text.trim() !== '' && parseTimeNs(text) === undefined);
  if (wrong !== undefined) return notATime(wrong);
  return (range.value.fromNs ?? -Infinity) > (range.value.toNs ?? Infinity) ? 'Put the earlier time first.' : null;
});

function save(): Promise<void> {
  recording.dialog = null;
  const signals = hasSignals.value ? undefined : [];
  return recording.exportAs(format.value, { ...range.value, devices: [...chosen.value], signals });
}
</script>

<template>
  <FormDialog
    title="Export"
    action="Export…"
    :width="520"
    :problem="problem"
    :disabled="problem !== null"
    @submit="save"
    @close="recording.dialog = null"
  >
    <label for="export-format">Format</label>
    <select id="export-format" v-model="format">
      <option v-for="({ title }, name) in EXPORTS" :key="name" :value="name">{{ title }}</option>
    </select>
    <template v-if="file?.timed !== false">
      <span>Time</span>
      <div class="row">
        <input
          v-model="from"
          class="field grow"
          aria-label="From"
          :placeholder="file ? formatTimestamp(file.startNs) : 'the start'"
        />
        to
        <input
          v-model="to"
          class="field grow"
          aria-label="To"
          :placeholder="file ? formatTimestamp(file.endNs) : 'now'"
        />
      </div>
    </template>
    <span>Devices</span>
    <div class="row">
      <SearchField v-model="search" class="grow" label="Find devices" @keydown.enter.prevent />
      <span class="faint">{{ chosen.length === 0 ? 'All, unless you tick some' : `${chosen.length} ticked` }}</span>
    </div>
    <div class="unlabelled devices">
      <label v-for="name in listed" :key="name" class="row">
        <input v-model="chosen" type="checkbox" :value="name" /><span class="clip" :title="name">{{ name }}</span>
      </label>
    </div>
    <label v-if="format === 'vcd' && chosen.length === 0" class="unlabelled row">
      <input v-model="hasSignals" type="checkbox" />With the nets and rails, to the microsecond or better
    </label>
    <template #notes>
      <p v-if="!file && !problem" class="faint">
        {{
          recording.recorder
            ? 'This exports the recording so far.'
            : 'This exports the transfers that the running board still remembers. Record to keep them all.'
        }}
      </p>
    </template>
  </FormDialog>
</template>

<style scoped>
.devices {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 2px 8px;
  max-height: 150px;
  overflow: auto;
}
</style>
