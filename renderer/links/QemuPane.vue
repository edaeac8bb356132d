<script setup lang="ts">
import { computed, defineAsyncComponent, useTemplateRef } from 'vue';
import { withImage } from '../../core/links/qemu/arguments';
import { request } from '../backend/link';
import AppButton from '../components/AppButton.vue';
import { useStatus } from '../stores/status';
import ConnectionFrame from './ConnectionFrame.vue';
import { chooseImage } from './firmware';
import { useLinks } from './store';

const GuestTerminal = defineAsyncComponent(() => import('./GuestTerminal.vue'));

const links = useLinks();
const status = useStatus();
const terminal = useTemplateRef<{ focus(): void }>('terminal');
const isRunning = computed(() => links.qemu?.isRunning ?? false);
const isBusy = computed(() => isRunning.value || (links.qemu?.isBuilding ?? false));

async function start(): Promise<void> {
  await links.startQemu();
  terminal.value?.focus();
}

async function pickImage(): Promise<void> {
  const image = await chooseImage();
  if (image !== null) links.qemuArguments = withImage(links.qemuArguments, image);
}
</script>

<template>
  <ConnectionFrame :is-on="isRunning">
    <template #about>
      <template v-if="isRunning"
        >The guest has {{ links.qemu?.buses.map((bus) => `i2c-${bus}`).join(', ') || 'no bus yet' }}.</template
      >
      <template v-else-if="links.lacksQemu"
        >This takes a QEMU with railbench's devices. Building one takes some minutes, once.</template
      >
      <template v-else
        >Boots your BMC's firmware on this board's buses. Files are found from the board's folder.</template
      >
    </template>
    <template #controls>
      <AppButton icon="folder" :disabled="isBusy" @click="pickImage">Image…</AppButton>
      <input
        v-model="links.qemuArguments"
        class="field mono grow"
        aria-label="QEMU's arguments"
        placeholder="-drive file=image.mtd,format=raw,if=mtd"
        spellcheck="false"
        :disabled="isBusy"
        @keydown.enter="start"
      />
      <input
        v-model="links.qemuProgram"
        class="field mono program"
        aria-label="QEMU program"
        placeholder="another QEMU"
        spellcheck="false"
        :disabled="isBusy"
      />
      <AppButton v-if="isBusy" icon="stop" @click="request('qemu.stop', {})">{{
        isRunning ? 'Stop QEMU' : 'Stop building'
      }}</AppButton>
      <AppButton v-else-if="links.lacksQemu" kind="primary" @click="request('qemu.build', {})">Build QEMU</AppButton>
      <AppButton v-else kind="primary" icon="play" :disabled="!status.isLive" @click="start">Start QEMU</AppButton>
    </template>
    <GuestTerminal ref="terminal" />
  </ConnectionFrame>
</template>

<style scoped>
.program {
  flex: 0 1 120px;
}
</style>
