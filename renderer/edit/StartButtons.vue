<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import { useEditor } from './store';

const editor = useEditor();
</script>

<template>
  <AppButton icon="plus" @click="editor.create">New board</AppButton>
  <AppButton @click="editor.dialog = { kind: 'dump', text: '' }">Paste an i2cdump…</AppButton>
</template>
