import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Diagram } from '../../core/tools/views/timing/diagram';
import type { Frame } from '../../core/tools/views/timing/frame';
import { request } from '../backend/link';
import { usePreference } from '../backend/preferences';
import { useView } from '../backend/use-view';
import { useNotices } from '../stores/notices';
import { useKept } from '../stores/kept';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';
import { panned, zoomed } from './scale';

export const CURSOR_NAMES = ['A', 'B'] as const;
export type CursorName = (typeof CURSOR_NAMES)[number];

const MOST_LANES = 64;

/** What the timing diagram shows, and its cursors. */
export const useTiming = defineStore('timing', () => {
  const status = useStatus();
  const workspace = useWorkspace();
  const exists = useView('signals.exist', {});
  const showsList = usePreference('layout.showsSignalList', true);
  /** The backend's last answer. */
  const diagram = shallowRef<Diagram | null>(null);
  /** Null until the user has chosen. */
  const chosen = useKept<string[] | null>('signals.lanes', null);
  /** The lanes that were suggested when the user took hold of the frame, which must not change under the pointer. */
  const held = ref<string[] | null>(null);
  /** A frame that the user holds, a moment to frame, or null to follow the latest edges. */
  const wanted = shallowRef<Frame | number | null>(null);
  const cursors = ref<Partial<Record<CursorName, number>>>({});
  const activeCursor = ref<CursorName>('A');
  const activeKey = ref<string | null>(null);

  const keys = computed(() => chosen.value ?? held.value ?? diagram.value?.lanes.map(({ key }) => key) ?? []);
  const frame = computed(() => (typeof wanted.value === 'object' && wanted.value) || diagram.value?.frame);
  const placed = computed(() =>
    CURSOR_NAMES.flatMap((name) => {
      const timeNs = cursors.value[name];
      return timeNs === undefined ? [] : [{ name, timeNs }];
    }),
  );
  const params = computed(() => ({
    keys: chosen.value ?? held.value,
    frame: wanted.value,
    cursorsNs: placed.value.map(({ timeNs }) => timeNs),
  }));

  function hold(change: (frame: Frame, endNs: number) => Frame): void {
    if (!frame.value || !diagram.value) return;
    held.value = keys.value;
    wanted.value = change(frame.value, diagram.value.endNs);
  }

  function pan(share: number): void {
    hold((old, endNs) => panned(old, share * (old.toNs - old.fromNs), endNs));
  }

  /** About the active cursor if it is in view, or else the middle. */
  function zoom(factor: number, pivotNs?: number): void {
    hold((old, endNs) => {
      const cursorNs = cursors.value[activeCursor.value] ?? NaN;
      const usualNs = cursorNs >= old.fromNs && cursorNs <= old.toNs ? cursorNs : (old.fromNs + old.toNs) / 2;
      return zoomed(old, factor, pivotNs ?? usualNs, endNs);
    });
  }

  /** Between the cursors if there are two, or else all that is known. */
  function fit(): void {
    hold((old, endNs) => {
      const { A = 0, B = A } = cursors.value;
      const [fromNs, toNs] = cursors.value.A === undefined || A === B ? [0, endNs] : [Math.min(A, B), Math.max(A, B)];
      return zoomed({ ...old, fromNs, toNs }, 1.2, (fromNs + toNs) / 2, endNs);
    });
  }

  function countFrom(originNs: number): void {
    hold((old) => ({ ...old, originNs }));
  }

  /** The frame follows a cursor that leaves it. */
  function placeCursor(name: CursorName, timeNs: number): void {
    activeCursor.value = name;
    cursors.value[name] = timeNs;
    hold((old, endNs) =>
      timeNs >= old.fromNs && timeNs <= old.toNs ? old : panned(old, timeNs - (old.fromNs + old.toNs) / 2, endNs),
    );
  }

  function clearCursors(): void {
    cursors.value = {};
    activeCursor.value = 'A';
  }

  /** Null follows the latest edges. */
  function showAround(timeNs: number | null): void {
    wanted.value = timeNs;
    held.value = null;
    clearCursors();
  }

  async function showLastEdge(key: string, name: string): Promise<void> {
    const timeNs = await request('signals.edge', { keys: [key], timeNs: null, direction: 'before' });
    if (chosen.value && !chosen.value.includes(key)) toggle(key);
    activeKey.value = key;
    if (timeNs === null) useNotices().show('info', `${name} has not changed.`);
    else showAround(timeNs);
  }

  function toggle(key: string): void {
    const others = keys.value.filter((other) => other !== key);
    if (others.length === MOST_LANES) useNotices().show('info', `The diagram has room for ${MOST_LANES} signals.`);
    else chosen.value = others.length < keys.value.length ? others : [...others, key];
  }

  function moveLane(key: string, by: number): void {
    const others = keys.value.filter((other) => other !== key);
    others.splice(Math.max(0, keys.value.indexOf(key) + by), 0, key);
    chosen.value = others;
  }

  function suggestLanes(): void {
    chosen.value = held.value = null;
  }

  /** From another pane. */
  function reveal(timeNs: number): void {
    showAround(timeNs);
    workspace.workspaceTab = 'signals';
  }

  watch([() => status.boardCount, () => status.restartCount], ([board], [boardBefore]) => {
    if (board !== boardBefore) diagram.value = activeKey.value = null;
    showAround(null);
  });

  return {
    ...{ exists, showsList, diagram, chosen, wanted, cursors, activeCursor, activeKey, keys, frame, placed, params },
    ...{ hold, pan, zoom, fit, countFrom, placeCursor, clearCursors, showAround, showLastEdge, reveal },
    ...{ toggle, moveLane, suggestLanes },
  };
});
