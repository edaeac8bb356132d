<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import { useFiles } from '../files/store';

const files = useFiles();
</script>

<template>
  <AppButton icon="folder" label="Leave this example for the start screen" @click="files.close"
    >Bring your own board</AppButton
  >
</template>
