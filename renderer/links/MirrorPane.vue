<script setup lang="ts">
import { computed } from 'vue';
import ToggleSwitch from '../components/ToggleSwitch.vue';
import { useStatus } from '../stores/status';
import ConnectionFrame from './ConnectionFrame.vue';
import { useLinks } from './store';

const links = useLinks();
const status = useStatus();
const isOn = computed(() => links.mirrorFolder !== null);
</script>

<template>
  <ConnectionFrame :is-on>
    <template #about
      >Keeps a copy of <code>/sys</code> in a folder, for daemons that can be told where to read and write.</template
    >
    <template #controls>
      <ToggleSwitch
        :model-value="isOn"
        :disabled="!status.isLive || links.folder.trim() === ''"
        @update:model-value="links.setMirrored($event)"
      >
        Mirror sysfs into
      </ToggleSwitch>
      <input
        v-model="links.folder"
        class="field mono grow"
        aria-label="Mirror folder"
        placeholder="the whole path of a new or empty folder"
        spellcheck="false"
        :disabled="isOn"
        @keydown.enter="links.folder.trim() && links.setMirrored(true)"
      />
    </template>
  </ConnectionFrame>
</template>
