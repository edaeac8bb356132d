<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import FootBanner from '../components/FootBanner.vue';
import { counted } from '../components/format';
import { useStatus } from '../stores/status';
import { actionOf, useModules } from './store';

const modules = useModules();
const status = useStatus();
</script>

<template>
  <FootBanner name="Unplugged modules" icon="eject" :count="`${counted(modules.out.length, 'module')} out`">
    <AppButton
      v-for="module in modules.out"
      :key="module.name"
      icon="plug"
      :disabled="!status.isLive"
      @click="modules.toggle(module)"
    >
      {{ actionOf(module) }}
    </AppButton>
  </FootBanner>
</template>
