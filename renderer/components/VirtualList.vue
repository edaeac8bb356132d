<script setup lang="ts">
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, ref, useId, watch } from 'vue';
import type { Point } from '../stores/context-menu';

/** Rows of one height, of which only the visible exist. It is one tab stop, and the arrow keys move in it. */
const {
  count,
  rowHeight = 24,
  role = 'listbox',
  headings = [],
} = defineProps<{
  label: string;
  count: number;
  /** A CSS grid template. */
  columns: string;
  headings?: string[];
  rowHeight?: number;
  role?: 'listbox' | 'tree' | 'grid';
  rowAttributes?: (index: number) => object;
}>();
const active = defineModel<number>('active', { default: -1 });
const emit = defineEmits<{
  /** Enter or a double click. */
  activate: [index: number];
  /** A click. */
  pick: [index: number];
  menu: [index: number, at: Point];
  /** A key that the list has no use for, while it has the focus itself. */
  key: [event: KeyboardEvent];
  range: [first: number, count: number];
  scrolled: [element: HTMLElement];
}>();

const ROW_ROLES = { listbox: 'option', tree: 'treeitem', grid: 'row' };
const id = useId();
const scroller = ref<HTMLElement | null>(null);
const virtualizer = useVirtualizer(
  computed(() => ({ count, getScrollElement: () => scroller.value, estimateSize: () => rowHeight, overscan: 4 })),
);
const indexes = computed(() => virtualizer.value.getVirtualItems().map(({ index }) => index));

function reveal(index: number): void {
  const element = scroller.value;
  if (!element || index < 0) return;
  const top = index * rowHeight;
  element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + rowHeight - element.clientHeight));
}

function activeRow(): HTMLElement | null {
  return document.getElementById(`${id}-${active.value}`);
}

function openMenuByKey(): void {
  const box = activeRow()?.getBoundingClientRect();
  if (box) emit('menu', active.value, { x: box.left + Math.min(160, box.width / 2), y: box.bottom });
}

function onKey(event: KeyboardEvent): void {
  const page = Math.max(1, Math.floor((scroller.value?.clientHeight ?? 0) / rowHeight) - 1);
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: count, Home: -count }[event.key];
  const from = active.value >= 0 ? active.value : Math.ceil((scroller.value?.scrollTop ?? 0) / rowHeight) - 1;
  if (step !== undefined) active.value = Math.max(0, Math.min(count - 1, from + step));
  else if (event.key === 'Enter' && active.value >= 0 && active.value < count) emit('activate', active.value);
  else if (event.key === 'ContextMenu' || (event.key === 'F10' && event.shiftKey)) openMenuByKey();
  else return emit('key', event);
  event.preventDefault();
}

/** Moves the keyboard into the active row's last control. False if it has none. */
function editActiveRow(): boolean {
  const control = [...(activeRow()?.querySelectorAll<HTMLElement>(':is(input, select, button):enabled') ?? [])].at(-1);
  control?.focus();
  return control !== undefined;
}

function onDoubleClick(index: number, { target }: MouseEvent): void {
  if (!(target as Element).closest('input, select, button')) emit('activate', index);
}

watch([active, scroller], () => reveal(active.value), { flush: 'post' });
watch(
  () => `${indexes.value[0]} ${indexes.value.length}`,
  () => emit('range', indexes.value[0] ?? 0, indexes.value.length),
  { immediate: true },
);
defineExpose({ scroller, reveal, onKey, editActiveRow });
</script>

<template>
  <div class="pane" :style="{ '--columns': columns, '--row-height': `${rowHeight}px` }">
    <div v-if="headings.length > 0" class="line headings caption" aria-hidden="true">
      <span v-for="(heading, index) in headings" :key="index" class="clip">{{ heading }}</span>
    </div>
    <div
      ref="scroller"
      class="virtual-list"
      tabindex="0"
      :role="role"
      :aria-label="label"
      :aria-activedescendant="indexes.includes(active) ? `${id}-${active}` : undefined"
      @keydown.self="onKey"
      @contextmenu.prevent
      @scroll.passive="emit('scrolled', $event.target as HTMLElement)"
    >
      <div class="rows" :style="{ height: `${count * rowHeight}px`, paddingTop: `${(indexes[0] ?? 0) * rowHeight}px` }">
        <div
          v-for="index in indexes"
          :id="`${id}-${index}`"
          :key="index"
          class="line"
          :role="ROW_ROLES[role]"
          :aria-selected="index === active"
          v-bind="rowAttributes?.(index)"
          @pointerdown="active = index"
          @click="emit('pick', index)"
          @dblclick="onDoubleClick(index, $event)"
          @contextmenu="emit('menu', index, { x: $event.clientX, y: $event.clientY })"
        >
          <slot :index="index" :tabindex="index === active ? 0 : -1" />
        </div>
      </div>
    </div>
  </div>
</template>

<style scoped>
.virtual-list {
  flex: 1;
  min-height: 0;
  overflow: hidden scroll;
  overflow-anchor: none;
  contain: strict;
  outline: none;
}

/* So that a change in a row lays out the list, and not the page. */
.rows {
  contain: size layout;
}

.line {
  display: grid;
  grid-template-columns: var(--columns);
  align-items: center;
  column-gap: 10px;
  height: var(--row-height);
  padding: 0 4px 0 10px;
  white-space: nowrap;
  cursor: default;
  user-select: none;
}

.headings {
  flex: none;
  height: 22px;
  padding-right: 14px;
  border-bottom: 1px solid var(--line);
}

.rows > :hover {
  background: var(--hover);
}

.rows > [aria-selected='true'] {
  background: var(--selected);
  box-shadow: inset 2px 0 var(--accent);
}

.virtual-list:focus-visible [aria-selected='true'],
.virtual-list:focus-visible:not([aria-activedescendant]) {
  outline: 1px solid var(--accent);
  outline-offset: -1px;
}
</style>
