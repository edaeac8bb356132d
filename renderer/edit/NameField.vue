<script setup lang="ts">
import { useId } from 'vue';

defineProps<{ placeholder?: string }>();
const name = defineModel<string>({ required: true });
const id = useId();
</script>

<template>
  <label :for="id">Name</label>
  <input
    :id="id"
    v-model.trim="name"
    class="field"
    maxlength="200"
    spellcheck="false"
    autocomplete="off"
    :placeholder="placeholder"
  />
</template>
