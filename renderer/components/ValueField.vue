<script setup lang="ts">
import { ref, watchEffect } from 'vue';

/** Shows a live value until the user types. Enter commits what was typed, if anything; Escape, or leaving, drops it. */
const props = defineProps<{ value: string; label: string }>();
const emit = defineEmits<{ commit: [text: string] }>();
const input = ref<HTMLInputElement>();
const draft = ref<string | null>(null);

function finish(): void {
  draft.value = null;
  if (document.activeElement === input.value) input.value.select();
  input.value?.closest<HTMLElement>('.virtual-list')?.focus();
}

function commit(): void {
  const text = draft.value?.trim() ?? '';
  finish();
  if (text !== '') emit('commit', text);
}

// Set by hand, so that a value that changes under the user keeps its selection and the next key replaces it.
watchEffect(() => {
  const element = input.value;
  if (!element || draft.value !== null || element.value === props.value) return;
  element.value = props.value;
  if (document.activeElement === element) element.select();
});
</script>

<template>
  <input
    ref="input"
    class="value mono"
    :class="{ edited: draft !== null }"
    spellcheck="false"
    autocomplete="off"
    :aria-label="label"
    :title="draft === null ? undefined : 'Enter writes it; Escape drops it'"
    @focus="input?.select()"
    @input="draft = input?.value ?? null"
    @keydown.enter="commit"
    @keydown.esc="finish"
    @blur="draft = null"
  />
</template>

<style scoped>
.value {
  width: 100%;
  min-width: 0;
  height: 20px;
  padding: 0 5px;
  border: 1px solid var(--line);
  border-radius: 3px;
  background: var(--surface);
}

.value:hover:enabled {
  border-color: var(--line-strong);
}

.value:disabled {
  border-color: transparent;
  background: none;
}

.edited {
  font-style: italic;
}
</style>
