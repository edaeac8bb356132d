<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import EmptyState from '../components/EmptyState.vue';
import { useConsole } from '../stores/console';
import { useStatus } from '../stores/status';

const shell = useConsole();
const status = useStatus();
</script>

<template>
  <EmptyState title="Nothing polls this board" icon="chip">
    A BMC reads every sensor through sysfs once a second, checks it against its limits and answers SMBALERT#.
    <template #actions>
      <AppButton kind="primary" icon="play" :disabled="!status.isLive" @click="shell.run('bmc', 'start')">
        Start a BMC
      </AppButton>
    </template>
  </EmptyState>
</template>
