<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import { useWorkspace } from '../stores/workspace';

const workspace = useWorkspace();
</script>

<template>
  <AppButton kind="quiet" icon="warning" class="warning" @click="workspace.workspaceTab = 'source'">
    Text not applied
  </AppButton>
</template>
