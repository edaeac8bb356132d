<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import AppDialog from '../components/AppDialog.vue';
import { useStatus } from '../stores/status';
import { useBench } from './store';

const bench = useBench();
const status = useStatus();
</script>

<template>
  <AppDialog
    v-if="bench.view?.question && status.isLive"
    title="Send this to real hardware?"
    @close="bench.run('cancel')"
  >
    <code>{{ bench.view.question.line }}</code>
    <ul>
      <li v-for="reason in bench.view.question.reasons" :key="reason">{{ reason }}</li>
    </ul>
    <template #actions>
      <AppButton @click="bench.run('cancel')">Cancel</AppButton>
      <AppButton kind="danger" :disabled="!bench.canAct" @click="bench.run('confirm')">Send</AppButton>
    </template>
  </AppDialog>
</template>

<style scoped>
ul {
  margin: 0;
  padding-left: 18px;
}
</style>
