<script setup lang="ts" generic="Row">
import { computed, ref, watch } from 'vue';
import type { LogWindow } from '../../core/tools/views/log-window';
import AppButton from '../components/AppButton.vue';
import { useResize } from '../components/use-resize';
import VirtualList from '../components/VirtualList.vue';
import type { Point } from '../stores/context-menu';
import type { LogRange } from './range';

/**
 * A log of which the backend sends only what is on the screen: pass `wanted` to the view that gives `log`. It follows
 * the newest row until the user scrolls up or picks one.
 */
const { log } = defineProps<{ log: LogWindow<Row>; label: string; columns: string; headings: string[] }>();
const emit = defineEmits<{
  wanted: [range: LogRange];
  select: [row: Row | undefined];
  activate: [row: Row];
  menu: [row: Row, at: Point];
}>();

const ROW_HEIGHT = 20;
const SPARE_ROWS = 20;
const REST_MS = 250;

const list = ref<InstanceType<typeof VirtualList>>();
const isFollowing = ref(true);
const visible = ref({ first: 0, count: 0 });
/** A position in the log, which unlike an index stays with its row. */
const picked = ref<number | null>(null);
const count = computed(() => log.end - log.first);
/** While rows stream in, those above the edge would be laid out again and again, and never be seen. */
const isStreaming = ref(false);
const rowsInView = ref(Infinity);
const firstDrawn = computed(() => (isFollowing.value && isStreaming.value ? count.value - rowsInView.value : 0));
let lastScrollTop = 0;

const rowAt = (index: number): Row | undefined => log.rows[log.first + index - log.from];

const active = computed({
  get: () => (picked.value === null ? -1 : Math.max(-1, picked.value - log.first)),
  set(index) {
    picked.value = log.first + index;
    isFollowing.value = false;
  },
});

function onScrolled({ scrollTop, scrollHeight, clientHeight }: HTMLElement): void {
  const isAtEnd = scrollHeight - scrollTop - clientHeight < ROW_HEIGHT;
  if (scrollTop < lastScrollTop && !isAtEnd) isFollowing.value = false;
  else if (isAtEnd && picked.value === null) isFollowing.value = true;
  lastScrollTop = scrollTop;
}

function follow(): void {
  picked.value = null;
  isFollowing.value = true;
  emit('select', undefined);
}

function withRow(index: number, action: (row: Row) => void): void {
  const row = rowAt(index);
  if (row) action(row);
}

// In steps, so that scrolling does not ask again for every row.
watch(
  [
    isFollowing,
    () => Math.floor((log.first + visible.value.first) / SPARE_ROWS),
    () => Math.ceil(visible.value.count / SPARE_ROWS),
  ],
  ([following, firstStep, steps], previous) => {
    if (following && previous?.[0] && steps === previous[2]) return;
    const from = following ? null : (firstStep - 1) * SPARE_ROWS;
    emit('wanted', { from, count: Math.min(500, (Math.max(steps, 1) + (following ? 0 : 3)) * SPARE_ROWS) });
  },
  { immediate: true },
);
watch(
  [() => log.first, count, isFollowing, () => list.value?.scroller, () => visible.value.count],
  ([first], [previousFirst]) => {
    const scroller = list.value?.scroller;
    if (!scroller) return;
    if (isFollowing.value) scroller.scrollTop = scroller.scrollHeight;
    else if (first !== previousFirst) scroller.scrollTop -= (first - previousFirst) * ROW_HEIGHT;
    lastScrollTop = scroller.scrollTop;
  },
  { flush: 'post' },
);
useResize(
  () => list.value?.scroller,
  ({ height }) => {
    rowsInView.value = Math.ceil(height / ROW_HEIGHT);
    if (isFollowing.value) list.value?.scroller?.scrollTo({ top: list.value.scroller.scrollHeight });
  },
);
watch(
  () => log.end,
  (_end, _previous, onCleanup) => {
    isStreaming.value = true;
    const timer = setTimeout(() => (isStreaming.value = false), REST_MS);
    onCleanup(() => clearTimeout(timer));
  },
);

watch(
  () => rowAt(active.value),
  (row) => row && active.value >= 0 && emit('select', row),
);
</script>

<template>
  <div class="pane log">
    <VirtualList
      ref="list"
      v-slot="{ index }"
      v-model:active="active"
      :label="label"
      :columns="columns"
      :headings="headings"
      :row-height="ROW_HEIGHT"
      :count="count"
      @range="(first, shown) => (visible = { first, count: shown })"
      @scrolled="onScrolled"
      @key="$event.key === 'Escape' && follow()"
      @activate="withRow($event, (row) => emit('activate', row))"
      @menu="(index, at) => withRow(index, (row) => emit('menu', row, at))"
    >
      <slot v-if="index >= firstDrawn && rowAt(index)" :row="rowAt(index)!" />
    </VirtualList>
    <AppButton v-if="!isFollowing" class="follow" icon="end" label="Follow the newest (Escape)" @click="follow"
      >Follow</AppButton
    >
  </div>
</template>

<style scoped>
.log {
  position: relative;
  font-size: var(--size-mono);
}

.follow {
  position: absolute;
  right: 16px;
  bottom: 6px;
  box-shadow: var(--shadow);
}
</style>
