<script setup lang="ts">
import { computed } from 'vue';
import type { DeviceView } from '../../core/tools/views/device';
import AppButton from '../components/AppButton.vue';
import { plainNumber } from '../components/format';
import StatusBadge from '../components/StatusBadge.vue';
import { chooseFile } from '../files/dialogs';
import { request } from '../backend/link';
import { useView } from '../backend/use-view';
import { showMenu } from '../stores/context-menu';
import { useKept } from '../stores/kept';
import PlainTable from './PlainTable.vue';
import ReadBack from './ReadBack.vue';
import { useBench } from './store';

const CLONE_FILES = [{ name: 'Clones and backups', extensions: ['yaml'] }];

const { device } = defineProps<{ device: DeviceView }>();
const bench = useBench();
const view = useView('bench.settings', () => ({ device: device.name }));
const chosenKey = useKept(`tune.${device.name}.register`, '');
const typed = useKept(`tune.${device.name}.typed`, '');
const real = computed(() => bench.real.get(device.name));
const isUsable = computed(() => bench.canAct && real.value?.isConnected === true);
const mayWrite = computed(() => isUsable.value && real.value?.arming !== 'read-only');
const edits = computed(() => view.value?.settings.filter(({ isEdited }) => isEdited) ?? []);
const chosen = computed(() => view.value?.settings.find(({ key }) => key === chosenKey.value));
const report = computed(() => view.value?.report);
const refusals = computed(() => report.value?.differences.filter(({ refusal }) => refusal) ?? []);
const isPreview = computed(() => report.value?.kind === 'preview');

async function tune(): Promise<void> {
  if (!chosen.value) return;
  const { name, page } = chosen.value;
  if (await bench.run('tune', device.name, name, plainNumber(typed.value), ...(page === null ? [] : ['--page', page])))
    typed.value = '';
}

async function withFile(purpose: 'open' | 'save', title: string, verb: string, ...before: string[]): Promise<void> {
  const path = await chooseFile({ purpose, title, filters: CLONE_FILES, suggestedName: `${device.name}.clone.yaml` });
  if (path !== null) await bench.run(verb, device.name, ...before, path);
}

async function clone(toFile: boolean): Promise<void> {
  await request('bench.confirmClone', { device: device.name });
  await (toFile ? withFile('save', 'Save a clone', 'clone') : bench.run('clone', device.name));
}

function showMore(at: MouseEvent): void {
  showMenu(
    at,
    [
      {
        label: 'Compare with a saved clone…',
        run: () => withFile('open', 'Compare with a clone', 'compare', '--file'),
      },
      { label: 'Clone into the model and a file…', run: () => clone(true) },
    ],
    [
      {
        label: 'Restore from a backup…',
        enabled: mayWrite.value,
        run: () => withFile('open', 'Restore a backup', 'restore'),
      },
    ],
  );
}
</script>

<template>
  <div v-if="view" class="pane">
    <div class="toolbar">
      <AppButton :disabled="!isUsable || edits.length === 0" @click="bench.run('preview', device.name)"
        >Preview</AppButton
      >
      <AppButton
        kind="danger"
        label="Needs a preview that is within bounds, and the chip armed"
        :disabled="!mayWrite || !isPreview || !report?.differences.length || !report.isOwnModel || refusals.length > 0"
        @click="bench.run('apply', device.name)"
      >
        Apply
      </AppButton>
      <AppButton
        icon="undo"
        :label="view.lastBackup ?? 'Nothing has been applied'"
        :disabled="!mayWrite || !view.lastBackup"
        @click="bench.run('restore', device.name)"
      >
        Restore
      </AppButton>
      <span class="grow" />
      <AppButton :disabled="!isUsable" @click="bench.run('compare', device.name)">Compare with model</AppButton>
      <AppButton :disabled="!isUsable" @click="clone(false)">Clone into model</AppButton>
      <AppButton icon="more" label="With files" :disabled="!isUsable" @click="showMore" />
    </div>
    <div class="scroll body">
      <form class="row" @submit.prevent="tune">
        <span class="muted">Tune the model</span>
        <select v-model="chosenKey" class="mono" aria-label="Register to tune">
          <option value="" disabled>register</option>
          <option v-for="{ key } in view.settings" :key="key">{{ key }}</option>
        </select>
        <input
          v-model="typed"
          class="field mono"
          size="22"
          aria-label="New value"
          :placeholder="chosen?.shown"
          :disabled="!chosen"
        />
        <AppButton type="submit" :disabled="!bench.canAct || !chosen || typed.trim() === ''">Set</AppButton>
      </form>
      <div v-if="edits.length > 0" class="row edits" role="list" aria-label="Edits">
        <span v-for="{ key, shown } in edits" :key="key" class="row mono edit" role="listitem">
          {{ key }} = {{ shown }}
          <AppButton
            kind="quiet"
            icon="close"
            :label="`Forget ${key}`"
            :disabled="!bench.canAct"
            @click="bench.run('forget', device.name, key)"
          />
        </span>
      </div>
      <p v-else-if="!report && !view.delivered" class="muted">
        Apply writes only the registers that you edit in the model, here or before bridging.
      </p>
      <ReadBack v-if="view.delivered" :delivered="view.delivered" />
      <PlainTable
        v-if="report?.differences.length"
        label="Differences"
        :headings="[
          isPreview ? 'To write, in this order' : 'Register',
          'Real chip',
          isPreview ? 'Will be' : `In ${report.against}`,
          '',
        ]"
      >
        <tr v-for="{ key, real: held, other, effect, refusal } in report.differences" :key="key" class="mono">
          <td>{{ key }}</td>
          <td>{{ held }}</td>
          <td>{{ other }}</td>
          <td>
            <StatusBadge v-if="refusal" tone="danger">out of bounds</StatusBadge>
            <StatusBadge v-else-if="isPreview && effect" tone="danger">{{ effect }}</StatusBadge>
          </td>
        </tr>
      </PlainTable>
      <p v-else-if="report" class="good">
        {{ isPreview ? 'The real chip already holds these values.' : `No differences from ${report.against}.` }}
      </p>
      <p v-for="{ key, refusal } in refusals" :key="key" class="danger">{{ key }} would be refused: {{ refusal }}.</p>
      <p v-if="report?.leftOut" class="muted">Not compared: {{ report.leftOut.join('; ') }}.</p>
      <p v-if="view.lastBackup && !report" class="muted">
        The old values are in <code>{{ view.lastBackup }}</code>
      </p>
    </div>
  </div>
</template>

<style scoped>
.body {
  display: grid;
  align-content: start;
  gap: 6px;
  padding: 8px 12px;
}

.edits {
  flex-wrap: wrap;
}

.edit {
  gap: 0;
  padding-left: 6px;
  border-radius: var(--radius);
  background: var(--selected);
}
</style>
