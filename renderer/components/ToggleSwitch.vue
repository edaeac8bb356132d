<script setup lang="ts">
const on = defineModel<boolean>({ required: true });
</script>

<template>
  <button type="button" role="switch" class="row switch" :aria-checked="on" @click="on = !on">
    <span class="track" /><slot />
  </button>
</template>

<style scoped>
.switch {
  flex: none;
  height: var(--height-control);
  padding: 0 4px;
  border-radius: var(--radius);
  color: var(--text-muted);
}

.switch:disabled {
  opacity: 0.45;
  cursor: default;
}

.track {
  display: flex;
  width: 22px;
  padding: 2px;
  border-radius: 7px;
  background: var(--line-strong);
}

.track::before {
  content: '';
  width: 9px;
  height: 9px;
  border-radius: 50%;
  background: var(--surface);
}

[aria-checked='true'] {
  color: var(--text);
}

[aria-checked='true'] .track {
  justify-content: flex-end;
  background: var(--accent);
}
</style>
