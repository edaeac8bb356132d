<script setup lang="ts">
import { computed } from 'vue';
import type { DeviceView } from '../../core/tools/views/device';
import AppButton from '../components/AppButton.vue';
import EmptyState from '../components/EmptyState.vue';
import ReportTables from '../components/ReportTables.vue';
import { chooseFile } from '../files/dialogs';
import { useView } from '../backend/use-view';
import { useConsole } from '../stores/console';
import { useStatus } from '../stores/status';
import { useKept } from '../stores/kept';

const FILES = [{ name: "Vendors' files", extensions: ['txt', 'hex', 'csv'] }];

const { device } = defineProps<{ device: DeviceView }>();
const status = useStatus();
const { run } = useConsole();
const shown = useView('vendorFile.report', {});
const report = computed(() => (shown.value?.device === device.name ? shown.value.report : undefined));
const path = useKept(`vendorFile.${device.name}`, '');
const hasFile = computed(() => status.isLive && path.value !== '');

async function open(): Promise<void> {
  const chosen = await chooseFile({ purpose: 'open', title: "Open a vendor's file", filters: FILES });
  if (chosen !== null && !(await run('config', 'show', chosen, '--device', device.name)).error) path.value = chosen;
}

async function compareWithFile(): Promise<void> {
  const other = await chooseFile({ purpose: 'open', title: 'Compare with another file', filters: FILES });
  if (other !== null) await run('config', 'diff', path.value, other, '--device', device.name);
}
</script>

<template>
  <div class="pane">
    <div class="toolbar">
      <AppButton icon="folder" :disabled="!status.isLive" @click="open">Open…</AppButton>
      <AppButton :disabled="!hasFile" @click="run('config', 'compare', device.name, path)">
        Compare with {{ device.isReal ? 'chip' : 'model' }}
      </AppButton>
      <AppButton :disabled="!hasFile" @click="compareWithFile">Compare with file…</AppButton>
      <AppButton :disabled="!hasFile" @click="run('config', 'load', device.name, path)">Load into model</AppButton>
      <span class="grow clip faint" :title="path">{{ path.split(/[\\/]/).at(-1) }}</span>
    </div>
    <div v-if="report" class="scroll body"><ReportTables :report="report" /></div>
    <EmptyState v-else title="Open this chip's configuration" icon="file">
      A Renesas PowerNavigator project or image, LTpowerPlay's text export, or a TI Fusion script. Nothing of it is
      written to a real chip.
    </EmptyState>
  </div>
</template>

<style scoped>
.body {
  padding: 8px 12px;
}
</style>
