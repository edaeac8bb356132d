<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { baseName } from '../../core/board/files';
import { searchFor } from '../../core/base/search';
import { counted } from '../../core/base/text';
import type { OfferedBoard } from '../../core/board/entity-manager/survey';
import { Declined, request } from '../backend/link';
import AppButton from '../components/AppButton.vue';
import FormDialog from '../components/FormDialog.vue';
import SearchField from '../components/SearchField.vue';
import { chooseBoard } from '../files/dialogs';
import { usePlatform } from './store';

type Row = OfferedBoard & { isTicked: boolean; variant: number; place: string };

const platform = usePlatform();
const rows = ref<Row[]>([]);
const bases = ref<{ path: string; label: string }[]>([]);
const base = ref<string | null>(null);
const search = ref('');
const problem = ref('');

watch(
  () => platform.offer,
  (offer) => {
    if (!offer) return;
    rows.value = offer.boards.map((board) => ({ ...board, isTicked: offer.isPicked, variant: 0, place: '' }));
    bases.value = [...offer.bases];
    base.value = offer.bases.length === 1 ? offer.bases[0].path : null;
  },
  { immediate: true },
);

const ticked = computed(() => rows.value.filter(({ isTicked }) => isTicked));
const shown = computed(() => {
  const isFound = searchFor(search.value);
  return rows.value.filter(({ name, variants }) =>
    isFound([name, ...variants.map(({ path }) => path.split(/[/\\]/).slice(-3))].join(' ')),
  );
});
const allTicked = computed(() => shown.value.every(({ isTicked }) => isTicked));

function tickShown(isTicked: boolean): void {
  for (const row of shown.value) row.isTicked = isTicked;
}

async function browse(): Promise<void> {
  const path = await chooseBoard();
  if (path === null) return;
  if (!bases.value.some((one) => one.path === path)) bases.value.push({ path, label: baseName(path) });
  base.value = path;
}

async function open(): Promise<void> {
  const files = ticked.value.map(({ variants, variant, place }) => ({ path: variants[variant].path, place }));
  await request('platform.open', { base: base.value, files }).catch(
    (error: Error) => (problem.value = error instanceof Declined ? '' : error.message),
  );
}
</script>

<template>
  <FormDialog
    title="Open a platform"
    :action="ticked.length > 0 ? `Open ${counted(ticked.length, 'board')}` : 'Open'"
    :width="820"
    :problem="problem"
    :disabled="ticked.length === 0"
    @submit="open"
    @close="request('platform.dismiss', {})"
  >
    <label for="platform-base">Devicetree</label>
    <div class="row">
      <select id="platform-base" v-model="base" class="grow">
        <option :value="null">None: make the buses that the boards name</option>
        <option v-for="{ path, label } in bases" :key="path" :value="path">{{ label }}</option>
      </select>
      <AppButton @click="browse">Browse…</AppButton>
    </div>
    <span>Boards</span>
    <div class="row">
      <SearchField v-model="search" label="Find a board" class="grow" @keydown.enter.prevent />
      <AppButton @click="tickShown(!allTicked)">{{ allTicked ? 'Untick' : 'Tick' }} these {{ shown.length }}</AppButton>
    </div>
    <ul class="wide boards" aria-label="Boards">
      <li v-for="row in shown" :key="row.variants[0].path">
        <label class="row clip" :title="row.variants[row.variant].path">
          <input v-model="row.isTicked" type="checkbox" />
          <span class="clip">{{ row.name }}</span>
          <span class="faint folder">{{ row.folder }}</span>
        </label>
        <select
          v-if="row.variants.length > 1"
          v-model="row.variant"
          :aria-label="`Variant of ${row.name}`"
          @change="row.isTicked = true"
        >
          <option v-for="({ label }, index) in row.variants" :key="label" :value="index">{{ label }}</option>
        </select>
        <span v-else class="muted clip">{{ row.variants[0].label }}</span>
        <input
          v-if="row.variants[row.variant].takesBus"
          v-model="row.place"
          class="field mono"
          placeholder="Bus"
          title="Its FRU’s place: 30, or 30:0x52, or 30, 31 for two of them"
          :aria-label="`Bus of ${row.name}`"
          @input="row.isTicked = true"
        />
      </li>
    </ul>
    <template #notes>
      <p class="muted">
        Each board becomes a module that you can unplug. Where you give no bus, a likely one is chosen.
      </p>
      <details v-if="platform.offer?.warnings.length">
        <summary class="warning">{{ counted(platform.offer.warnings.length, 'file') }} could not be used</summary>
        <p v-for="warning in platform.offer.warnings" :key="warning" class="mono">{{ warning }}</p>
      </details>
    </template>
  </FormDialog>
</template>

<style scoped>
.boards {
  max-height: min(44vh, 420px);
  margin: 0;
  padding: 2px 8px;
  overflow: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}

li {
  display: grid;
  grid-template-columns: minmax(0, 3fr) minmax(0, 2fr) 120px;
  align-items: center;
  gap: 10px;
  height: 28px;
}

li > .field,
li > select {
  width: 100%;
  min-width: 0;
}

.folder {
  flex: none;
}
</style>
