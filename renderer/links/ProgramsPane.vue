<script setup lang="ts">
import { shallowRef, watch } from 'vue';
import type { Requests, ResultOf } from '../../main/modules/contract';
import { request } from '../backend/link';
import AppButton from '../components/AppButton.vue';
import { useStatus } from '../stores/status';
import ConnectionFrame from './ConnectionFrame.vue';
import PasteBox from './PasteBox.vue';
import { useLinks } from './store';

const links = useLinks();
const status = useStatus();
const offer = shallowRef<ResultOf<Requests['shell.offer']> | null>(null);

watch(
  () => status.isLive,
  async (isLive) => (offer.value = isLive ? await request('shell.offer', {}) : null),
  { immediate: true },
);
</script>

<template>
  <ConnectionFrame :is-on="links.shellCount > 0">
    <template #about>
      In a shell on this board, your programs find its <code>/sys</code>, <code>/dev/i2c-N</code> and GPIO tools.
    </template>
    <template #controls>
      <p v-if="offer?.obstacle" class="warning obstacle" role="alert">{{ offer.obstacle }}</p>
      <AppButton v-else-if="offer?.hasDesktop" kind="primary" icon="play" @click="request('shell.startTerminal', {})">
        Start a terminal
      </AppButton>
    </template>
    <PasteBox v-if="offer?.command" :text="offer.command"
      >This opens such a shell in any terminal on this machine.</PasteBox
    >
  </ConnectionFrame>
</template>

<style scoped>
.obstacle {
  white-space: pre-wrap;
}
</style>
