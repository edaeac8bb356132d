<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { Edit } from '../../core/tools/edit/edits';
import { hex } from '../../core/base/numbers';
import type { Requests, ResultOf } from '../../main/modules/contract';
import { request } from '../backend/link';
import ChipPicker from './ChipPicker.vue';
import EditForm from './EditForm.vue';
import NameField from './NameField.vue';
import { useChips, usePlace, type ChipChoice } from './place';
import PlaceFields from './PlaceFields.vue';
import { useEditor } from './store';

type Dump = ResultOf<Requests['edit.readDumps']>[number];

const { pasted } = defineProps<{ pasted: string }>();
const text = ref(pasted);
const dumps = shallowRef<Dump[]>([]);
const number = ref(0);
const problem = ref('');
const chips = useChips();
const i2cChips = computed(() => chips.value.filter(({ isIsa }) => !isIsa));
const chip = shallowRef<ChipChoice>();
const name = ref('');
const place = usePlace(() => chip.value, useEditor().selected?.bus);
const dump = computed(() => dumps.value.at(number.value));
/** What the choice rests on, where that is not the table or its command. */
const grounds = computed((): string => {
  const { suggestions = [], isPlaceMentioned, address = 0 } = dump.value ?? {};
  const first = suggestions.at(0);
  const mentions = [first?.isNamed && first.chip, isPlaceMentioned && `address ${hex(address)}`].filter(Boolean);
  const taken = mentions.length > 0 ? `Taken from the text: ${mentions.join(' at ')}. ` : '';
  return taken + (first?.isIdentified ? '' : 'The dump holds no ID that is known, so check the chip.');
});
const edit = computed((): Edit | null => {
  if (!dump.value || !chip.value || !place.chosen) return null;
  return {
    kind: 'add',
    ...place.chosen,
    chip: chip.value.name,
    name: name.value || undefined,
    image: dump.value.image,
  };
});

async function read(given: string): Promise<void> {
  const found =
    given.trim() === '' ? [] : await request('edit.readDumps', { text: given }).catch((error: Error) => error);
  if (given !== text.value) return;
  problem.value = found instanceof Error ? found.message : '';
  dumps.value = found instanceof Error ? [] : found;
  number.value = 0;
}

watch(text, read, { immediate: true });
watch(dump, (chosen) => {
  place.bus = chosen?.bus ?? place.bus;
  place.typed = chosen?.address === undefined ? null : hex(chosen.address);
});
</script>

<template>
  <EditForm
    title="Add a device from an i2cdump"
    :action="`Add ${(dump && chip?.name) ?? ''}`"
    :edit="edit"
    :width="720"
  >
    <textarea
      v-model="text"
      class="field mono wide"
      aria-label="Dump"
      placeholder="Paste what i2cdump printed. Prompts, mail quoting and several dumps are fine."
      spellcheck="false"
      wrap="off"
      :rows="dump ? 4 : 14"
    />
    <p v-if="problem" class="wide warning" role="status">{{ problem }}</p>
    <template v-if="dump">
      <template v-if="dumps.length > 1">
        <label for="which-dump">Which</label>
        <select id="which-dump" v-model="number">
          <option v-for="({ title }, index) in dumps" :key="index" :value="index">
            {{ index + 1 }} of {{ dumps.length }}: {{ title }}
          </option>
        </select>
      </template>
      <p v-if="dump.gaps.length > 0" class="wide warning">
        It leaves out {{ dump.gaps.join(', ') }}, which will not answer.
      </p>
      <p v-if="grounds" class="wide muted">{{ grounds }}</p>
      <ChipPicker :chips="i2cChips" :rows="5" :suggestions="dump.suggestions" @choose="chip = $event" />
      <PlaceFields :model-value="place" />
      <NameField v-model="name" placeholder="Optional: what the console calls it" />
    </template>
  </EditForm>
</template>

<style scoped>
textarea {
  height: auto;
  padding: 4px 6px;
  resize: none;
}
</style>
