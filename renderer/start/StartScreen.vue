<script setup lang="ts">
import { onMounted, ref } from 'vue';
import type { Example } from '../../main/modules/examples';
import AppButton from '../components/AppButton.vue';
import AppIcon from '../components/AppIcon.vue';
import { useFiles } from '../files/store';
import { request } from '../backend/link';
import logo from '../shell/logo.svg';
import { formatShortcut } from '../shell/shortcuts';
import { useEditor } from '../edit/store';
import JobCard from './JobCard.vue';
import { JOBS } from './jobs';

const editor = useEditor();
const files = useFiles();
const examples = ref<Example[]>([]);
onMounted(async () => (examples.value = await request('files.examples', {})));
</script>

<template>
  <main class="scroll">
    <div class="start">
      <header>
        <img :src="logo" alt="" width="44" height="44" />
        <div class="grow">
          <h1>railbench</h1>
          <p class="muted">A board's sensors and regulators, answering on the wire and seen as Linux sees them.</p>
        </div>
        <AppButton icon="plus" @click="editor.create">New board</AppButton>
        <AppButton
          kind="primary"
          icon="folder"
          :label="`Or drop it on the window (${formatShortcut('Mod+O')})`"
          @click="files.openByDialog"
          >Open a file…</AppButton
        >
      </header>
      <div class="jobs"><JobCard v-for="job in JOBS" :key="job.title" :job /></div>
      <section aria-label="Examples">
        <h2 class="caption">Examples</h2>
        <button v-for="{ path, title, summary } in examples" :key="path" class="item" @click="files.open(path)">
          <AppIcon name="chip" :size="16" />
          <span class="link">{{ title }}</span>
          <span class="muted">{{ summary }}</span>
        </button>
      </section>
      <section aria-label="Recent files">
        <h2 class="caption">Recent files</h2>
        <button
          v-for="{ path, name, folder } in files.recent"
          :key="path"
          class="item"
          :title="path"
          @click="files.open(path)"
        >
          <AppIcon name="file" :size="16" />
          <span class="link clip">{{ name }}</span>
          <span class="faint clip">{{ folder }}</span>
        </button>
        <p v-if="files.recent.length === 0" class="faint none">
          Files that you open, or drop on the window, are listed here.
        </p>
      </section>
    </div>
  </main>
</template>

<style scoped>
.start {
  display: grid;
  grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
  gap: 24px 36px;
  max-width: 1100px;
  margin: 5vh auto 32px;
  padding: 0 24px;
}

header,
.jobs {
  grid-column: 1 / -1;
}

header {
  --height-control: 28px;
  display: flex;
  align-items: center;
  gap: 14px;
}

h1 {
  font-size: 22px;
  font-weight: 600;
  line-height: 1.2;
}

.jobs {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: 12px;
}

@media (max-width: 1080px) {
  .jobs {
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }
}

h2 {
  margin-bottom: 4px;
  padding-bottom: 6px;
  border-bottom: 1px solid var(--line);
}

.item {
  display: grid;
  grid-template-columns: 16px minmax(0, 1fr);
  column-gap: 10px;
  width: 100%;
  padding: 5px 8px;
  border-radius: var(--radius);
}

.item:hover {
  background: var(--hover);
}

.item svg {
  grid-row: span 2;
  margin-top: 1px;
  color: var(--text-faint);
}

.none {
  padding: 7px 0;
}
</style>
