<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import { baseName } from '../../core/board/files';
import { parseRateHz } from '../../core/tools/captures/rate';
import AppButton from '../components/AppButton.vue';
import FormDialog from '../components/FormDialog.vue';
import { chooseFile } from '../files/dialogs';
import { request } from '../backend/link';
import { useRecording } from './store';

const recording = useRecording();
const reading = reactive({ ...recording.file?.reading });
const chips = ref(reading.chips?.join(' ') ?? '');
const bus = ref(String(reading.bus ?? ''));
const rate = ref(String(reading.sampleRateHz ?? ''));
const problem = ref<string | null>(null);
const isChoosing = ref(false);
const choices = computed(() => recording.file?.choices ?? []);

async function chooseBoard(): Promise<void> {
  isChoosing.value = true;
  const filters = [{ name: 'Boards', extensions: ['yaml', 'yml', 'dtb', 'dts'] }];
  reading.board = (await chooseFile({ purpose: 'open', title: 'The board of this capture', filters })) ?? reading.board;
  isChoosing.value = false;
}

async function apply(): Promise<void> {
  const sampleRateHz = parseRateHz(rate.value);
  try {
    if (rate.value.trim() !== '' && !sampleRateHz)
      throw new Error(`"${rate.value}" is not a rate. Write one as 2 MHz.`);
    if (!/^\s*\d*\s*$/.test(bus.value)) throw new Error(`"${bus.value}" is not a bus. Give its number.`);
    const typed = {
      sampleRateHz,
      bus: bus.value.trim() === '' ? undefined : Number(bus.value),
      chips: chips.value.split(/[\s,]+/).filter(Boolean),
    };
    await request('recording.readAs', { reading: { ...reading, ...typed, channels: reading.channels || undefined } });
    recording.dialog = null;
  } catch (error) {
    problem.value = (error as Error).message;
  }
}
</script>

<template>
  <FormDialog
    v-if="!isChoosing"
    title="Read as"
    action="Read"
    :width="520"
    :problem="problem"
    @submit="apply"
    @close="recording.dialog = null"
  >
    <label for="reading-chips">Chips</label>
    <input id="reading-chips" v-model="chips" class="field mono" placeholder="pmbus@0x58 tmp75@0x48" />
    <span>Board</span>
    <div class="row">
      <span class="grow clip" :class="{ faint: !reading.board }" :title="reading.board">{{
        reading.board ? baseName(reading.board) : 'none'
      }}</span>
      <AppButton v-if="reading.board" kind="quiet" icon="close" label="No board" @click="reading.board = undefined" />
      <AppButton icon="folder" @click="chooseBoard">Choose…</AppButton>
    </div>
    <template v-if="choices.includes('bus')">
      <label for="reading-bus">Bus</label>
      <input
        id="reading-bus"
        v-model="bus"
        class="field"
        placeholder="where the analyser was, if addresses do not tell"
      />
    </template>
    <template v-if="choices.includes('addressBits')">
      <label for="reading-bits">Addresses</label>
      <select id="reading-bits" v-model="reading.addressBits">
        <option :value="undefined">As the file suggests</option>
        <option :value="7">7-bit</option>
        <option :value="8">8-bit</option>
      </select>
    </template>
    <template v-if="choices.includes('radix')">
      <label for="reading-radix">Numbers</label>
      <select id="reading-radix" v-model="reading.radix">
        <option :value="undefined">As the file suggests</option>
        <option value="hex">Hex</option>
        <option value="decimal">Decimal</option>
        <option value="ascii">ASCII</option>
      </select>
    </template>
    <template v-if="choices.includes('sampleRateHz')">
      <label for="reading-rate">Sample rate</label>
      <input id="reading-rate" v-model="rate" class="field" placeholder="2 MHz" />
    </template>
    <template v-if="choices.includes('channels')">
      <label for="reading-channels">Channels</label>
      <input id="reading-channels" v-model="reading.channels" class="field" placeholder="SCL,SDA" />
    </template>
  </FormDialog>
</template>
