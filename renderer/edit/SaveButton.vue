<script setup lang="ts">
import AppButton from '../components/AppButton.vue';
import { formatShortcut } from '../shell/shortcuts';
import { useEditor } from './store';

const editor = useEditor();
</script>

<template>
  <AppButton icon="dot" :label="`The board has unsaved changes (${formatShortcut('Mod+S')})`" @click="editor.save">
    Save changes
  </AppButton>
</template>
