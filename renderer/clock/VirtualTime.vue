<script setup lang="ts">
import { computed } from 'vue';
import { useView } from '../backend/use-view';
import { formatClock } from '../components/format';
import { LiveText } from '../components/live-text';

const timeNs = useView('time', {});
const text = computed(() => formatClock(timeNs.value ?? 0));
</script>

<template>
  <span
    class="mono time"
    role="timer"
    aria-label="Virtual time"
    title="Virtual time since power-on"
    :style="`width: ${text.length}ch`"
  >
    <LiveText :text="text" />
  </span>
</template>

<style scoped>
/* It changes many times a second. In a block of a fixed size, that does not make the page lay itself out again. */
.time {
  display: block;
  height: 18px;
  contain: strict;
  font-size: 14px;
  line-height: 18px;
  white-space: nowrap;
}
</style>
