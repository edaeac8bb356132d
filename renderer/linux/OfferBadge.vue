<script setup lang="ts">
import { computed } from 'vue';
import type { TreeNode } from '../../core/views/tree';
import StatusBadge from '../components/StatusBadge.vue';
import { useLinux } from './store';

const { node } = defineProps<{ node: Pick<TreeNode, 'bus'> }>();
const linux = useLinux();
const state = computed(() => linux.stateOf(node.bus));
</script>

<template>
  <StatusBadge v-if="state" :tone="state === 'attached' ? 'good' : undefined" icon="link">{{ state }}</StatusBadge>
</template>
