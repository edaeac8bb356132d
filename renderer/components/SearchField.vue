<script setup lang="ts">
import AppIcon from './AppIcon.vue';

defineProps<{ label: string }>();
const text = defineModel<string>({ required: true });
</script>

<template>
  <label class="row field search">
    <AppIcon name="search" :size="12" class="faint" />
    <input
      v-model="text"
      type="search"
      class="grow"
      maxlength="200"
      spellcheck="false"
      :placeholder="label"
      :aria-label="label"
    />
  </label>
</template>

<style scoped>
/* Its width in a toolbar, unless it is told to grow. */
:where(.search) {
  flex: 0 1 240px;
}

.search {
  border-color: var(--line);
}

.search:focus-within {
  border-color: var(--accent);
  box-shadow: inset 0 0 0 1px var(--accent);
}

input {
  padding: 0;
  border: 0;
  background: none;
  outline: none;
}
</style>
