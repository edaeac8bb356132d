<script setup lang="ts">
defineProps<{ label: string; headings: readonly string[] }>();
</script>

<template>
  <table :aria-label="label">
    <thead>
      <tr>
        <th v-for="(heading, index) in headings" :key="index" class="caption">{{ heading }}</th>
      </tr>
    </thead>
    <tbody>
      <slot />
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
}

th,
table :deep(td) {
  height: 28px;
  padding: 0 12px 0 0;
  border-bottom: 1px solid var(--line);
  text-align: left;
}

th {
  height: 22px;
}
</style>
