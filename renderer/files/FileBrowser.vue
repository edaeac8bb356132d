<script setup lang="ts">
import { computed, onMounted, ref, shallowRef, watch } from 'vue';
import type { FolderEntry, PathInfo } from '../../main/modules/files';
import AppButton from '../components/AppButton.vue';
import AppDialog from '../components/AppDialog.vue';
import AppIcon from '../components/AppIcon.vue';
import EmptyState from '../components/EmptyState.vue';
import VirtualList from '../components/VirtualList.vue';
import { request } from '../backend/link';
import { pageDialog } from './dialogs';
import { mayReplace } from './save-target';
import { useFiles } from './store';

/** The file dialog of a browser, which shows the files of the machine that serves the page. */
const dialog = pageDialog.value!;
const folder = shallowRef<PathInfo>();
const name = ref(dialog.suggestedName ?? '');
const filter = shallowRef(dialog.filters.at(0));
const active = ref(-1);
const problem = ref('');
const picker = ref<HTMLInputElement>();

const entries = computed(() => {
  const extensions = filter.value?.extensions ?? ['*'];
  const passes = (file: string): boolean => extensions.some((each) => each === '*' || file.endsWith(`.${each}`));
  return (folder.value?.entries ?? [])
    .filter((entry) => entry.isFolder || passes(entry.name.toLowerCase()))
    .sort((first, second) => Number(second.isFolder) - Number(first.isFolder) || first.name.localeCompare(second.name));
});

async function look(path?: string): Promise<PathInfo | undefined> {
  problem.value = '';
  try {
    return await request('files.look', { parts: [folder.value?.path, path].filter((part): part is string => !!part) });
  } catch (error) {
    problem.value = (error as Error).message;
    return undefined;
  }
}

async function go(path?: string): Promise<void> {
  const found = await look(path);
  if (!found) return;
  if (found.kind === 'folder') {
    if (path === name.value) name.value = dialog.suggestedName ?? '';
    folder.value = found;
    active.value = -1;
  } else if (!folder.value) {
    await go(found.parent);
  } else if (dialog.purpose === 'save') {
    await saveAs([folder.value.path, path ?? found.path]);
  } else if (found.kind === 'missing') {
    problem.value = `${found.path}: no such file`;
  } else {
    dialog.finish(found.path);
  }
}

/** The one that is picked in the list or typed, or else the one on show. */
async function chooseFolder(): Promise<void> {
  const picked = entries.value[active.value] as FolderEntry | undefined;
  const found = await look(picked?.isFolder ? picked.path : name.value);
  if (found?.kind === 'missing') problem.value = `${found.path}: no such folder`;
  else if (found) dialog.finish(found.kind === 'folder' ? found.path : found.parent);
}

async function saveAs(parts: string[]): Promise<void> {
  const target = await request('files.saveTarget', { parts, extensions: filter.value?.extensions ?? [] });
  if (target.problem !== null) problem.value = target.problem;
  else if (!target.exists || (await mayReplace(target.path))) dialog.finish(target.path);
}

/** The name decides what is written, so it follows the kind that is picked. */
watch(filter, (picked, before) => {
  const old = before?.extensions.find((extension) => name.value.endsWith(`.${extension}`));
  const [wanted = '*'] = picked?.extensions ?? [];
  if (dialog.purpose === 'save' && old && wanted !== '*') name.value = name.value.slice(0, -old.length) + wanted;
});

function select(index: number): void {
  active.value = index;
  if (entries.value[index]?.isFolder === false) name.value = entries.value[index].name;
}

async function upload(): Promise<void> {
  const files = [...(picker.value?.files ?? [])];
  if (files.length > 0) dialog.finish(await useFiles().mainFileOf(files));
}

onMounted(() => go());
</script>

<template>
  <AppDialog :title="dialog.title" :width="640" @close="dialog.finish(null)">
    <div class="row">
      <input
        v-model="name"
        class="field grow mono"
        aria-label="File name or path"
        placeholder="File name or path"
        spellcheck="false"
        @keydown.enter.prevent="go(name)"
      />
      <select v-if="dialog.filters.length > 1" v-model="filter" aria-label="Kind of file">
        <option v-for="each in dialog.filters" :key="each.name" :value="each">{{ each.name }}</option>
      </select>
    </div>
    <div class="pane listing">
      <div class="toolbar">
        <AppButton kind="quiet" icon="up" label="Parent folder" @click="go(folder?.parent)" />
        <span class="mono muted clip">{{ folder?.path }}</span>
      </div>
      <VirtualList
        v-if="entries.length > 0"
        v-slot="{ index }"
        label="Files"
        columns="14px 1fr"
        :count="entries.length"
        :active="active"
        @update:active="select"
        @activate="go(entries[$event].path)"
        @key="$event.key === 'Backspace' && go(folder?.parent)"
      >
        <AppIcon :name="entries[index].isFolder ? 'folder' : 'file'" class="faint" />
        <span class="clip">{{ entries[index].name }}</span>
      </VirtualList>
      <EmptyState v-else-if="folder" title="No such files here">Go up a folder, or type a path.</EmptyState>
    </div>
    <p v-if="problem" role="alert" class="danger">{{ problem }}</p>
    <template #actions>
      <template v-if="dialog.purpose === 'open'">
        <input ref="picker" type="file" multiple hidden @change="upload" />
        <AppButton label="For a browser that runs on another machine" @click="picker?.click()">Upload…</AppButton>
      </template>
      <span class="grow" />
      <AppButton @click="dialog.finish(null)">Cancel</AppButton>
      <AppButton v-if="dialog.purpose === 'folder'" kind="primary" @click="chooseFolder">Open this folder</AppButton>
      <AppButton v-else kind="primary" :disabled="name === ''" @click="go(name)">
        {{ dialog.purpose === 'open' ? 'Open' : 'Save' }}
      </AppButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.listing {
  height: 330px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--surface);
}
</style>
