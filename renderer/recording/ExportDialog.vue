<script setup lang="ts">
import { storeToRefs } from 'pinia';
import { computed, ref } from 'vue';
import { EXPORTS } from '../../core/export/formats';
import AppButton from '../components/AppButton.vue';
import AppDialog from '../components/AppDialog.vue';
import { formatTimestamp } from '../components/format';
import SearchField from '../components/SearchField.vue';
import { chooseFile } from '../files/dialogs';
import { request } from '../host/link';
import { useView } from '../host/use-view';
import { useNotices } from '../stores/notices';
import { useRecording } from './store';
import { parseTimeNs } from './time';

const LISTED_DEVICES = 200;

const recording = useRecording();
const notices = useNotices();
const devices = useView('recording.devices', {});
const { exportFormat: format } = storeToRefs(recording);
const [from, to, search] = [ref(''), ref(''), ref('')];
const chosen = ref<string[]>([]);
const file = computed(() => (recording.showsFile ? recording.file : null));
const listed = computed(() =>
  (devices.value ?? [])
    .filter((name) => name.toLowerCase().includes(search.value.toLowerCase()))
    .slice(0, LISTED_DEVICES),
);
const range = computed(() => ({ fromNs: parseTimeNs(from.value), toNs: parseTimeNs(to.value) }));
const mistake = computed(() => {
  const wrong = [from.value, to.value].find((text) => text.trim() !== '' && parseTimeNs(text) === undefined);
  if (wrong !== undefined) return `"${wrong}" is not a time. Write one as 12.5, 20ms or 10m.`;
  return (range.value.fromNs ?? -Infinity) > (range.value.toNs ?? Infinity) ? 'Put the earlier time first.' : null;
});

async function save(): Promise<void> {
  const { title, extension } = EXPORTS[format.value];
  const params = { format: format.value, selection: { ...range.value, devices: [...chosen.value] } };
  const suggestedName = `${recording.stem()}-${format.value === 'csv' ? 'transfers' : format.value}.${extension}`;
  recording.dialog = null;
  const path = await chooseFile({
    purpose: 'save',
    title: 'Export to',
    filters: [{ name: title, extensions: [extension] }],
    suggestedName,
  });
  if (path === null) return;
  const isDone = await request('recording.export', { ...params, path });
  notices.show('info', isDone ? `Exported to ${path}` : 'The export was cancelled, and nothing was written.');
}
</script>

<template>
  <AppDialog title="Export" :width="520" @close="recording.dialog = null">
    <div class="form">
      <label for="export-format" class="muted">Format</label>
      <select id="export-format" v-model="format">
        <option v-for="({ title }, name) in EXPORTS" :key="name" :value="name">{{ title }}</option>
      </select>
      <template v-if="file?.timed !== false">
        <span class="muted">Time (s)</span>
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
      <span class="muted">Devices</span>
      <div class="row">
        <SearchField v-model="search" class="grow" label="Find devices" />
        <span class="faint">{{ chosen.length === 0 ? 'All, unless you tick some' : `${chosen.length} ticked` }}</span>
      </div>
      <div class="devices">
        <label v-for="name in listed" :key="name" class="row">
          <input v-model="chosen" type="checkbox" :value="name" /><span class="clip" :title="name">{{ name }}</span>
        </label>
      </div>
    </div>
    <p v-if="mistake" class="danger" role="alert">{{ mistake }}</p>
    <p v-else-if="!file" class="faint">
      {{
        recording.recorder
          ? 'This exports the recording so far.'
          : 'This exports the transfers that the running board still remembers. Record to keep them all.'
      }}
    </p>
    <template #actions>
      <AppButton @click="recording.dialog = null">Cancel</AppButton>
      <AppButton kind="primary" :disabled="mistake !== null" @click="save">Export…</AppButton>
    </template>
  </AppDialog>
</template>

<style scoped src="./form.css"></style>
<style scoped>
.devices {
  display: grid;
  grid-column: 2;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 2px 8px;
  max-height: 150px;
  overflow: auto;
}
</style>
