import { defineStore } from 'pinia';
import { computed, watch } from 'vue';
import { searchFor } from '../../core/base/search';
import type { TreeNode } from '../../core/tools/views/tree';
import { usePreference } from '../backend/preferences';
import { useView } from '../backend/use-view';
import { useWorkspace } from '../stores/workspace';
import { useKept } from '../stores/kept';
import { entriesOf } from '../stores/registry';
import { CONDITION_PHRASES, wordsOf } from './conditions';

export const useTree = defineStore('tree', () => {
  const workspace = useWorkspace();
  const view = useView('tree', {});
  const alarmView = useView('tree.alarms', {});
  const search = useKept('tree.search', '');
  const marks = useView('tree.marks', () => (search.value.trim() === '' ? null : {}));
  const alarmsOnly = useKept('tree.alarmsOnly', false);
  const showsEmpty = usePreference('tree.showsEmpty', false);
  const collapsed = useKept<Record<string, true>>('tree.collapsed', {});

  const nodes = computed(() => view.value ?? []);
  const alarms = computed(() => alarmView.value ?? []);
  const byKey = computed(() => new Map(nodes.value.map((node) => [node.key, node])));
  const isFiltered = computed(() => search.value.trim() !== '' || alarmsOnly.value);

  function ancestorsOf(key: string): string[] {
    const parent = byKey.value.get(key)?.parent;
    return parent ? [parent, ...ancestorsOf(parent)] : [];
  }

  const aboveAlarms = computed(() => new Set(alarms.value.flatMap((name) => ancestorsOf(`device:${name}`))));

  /** Devices that are found, with the way down to each. */
  function found(): TreeNode[] {
    const isFound = searchFor(search.value.replace(/modeled/i, 'modelled'), CONDITION_PHRASES);
    const words = new Map(marks.value?.map((each) => [each.name, wordsOf(each)]));
    const wanted = nodes.value.filter((node) => {
      const { kind, label, detail, address, id, bus } = node;
      if (kind !== 'device' || (alarmsOnly.value && !alarms.value.includes(label))) return false;
      const badges = entriesOf('treeBadges', node).map((badge) => badge.words?.(node));
      return isFound(
        [label, detail, address, id, bus === null ? '' : `i2c-${bus}`, words.get(label), ...badges].join(' '),
      );
    });
    const keys = new Set(wanted.flatMap(({ key }) => [key, ...ancestorsOf(key)]));
    return nodes.value.filter(({ key }) => keys.has(key));
  }

  const listed = computed(() => {
    if (isFiltered.value) return found();
    const hasDevices = nodes.value.some(({ kind }) => kind === 'device');
    return nodes.value.filter(({ empty }) => !empty || showsEmpty.value || !hasDevices);
  });
  const parents = computed(() => new Set(listed.value.map(({ parent }) => parent)));
  const isCollapsed = (key: string): boolean => !isFiltered.value && collapsed.value[key] === true;
  const lines = computed(() => listed.value.filter(({ key }) => !ancestorsOf(key).some(isCollapsed)));

  function toggle(key: string): void {
    if (collapsed.value[key]) delete collapsed.value[key];
    else collapsed.value[key] = true;
  }

  function clearFilter(): void {
    search.value = '';
    alarmsOnly.value = false;
  }

  watch(
    () => workspace.selectedKey,
    (key) => ancestorsOf(key ?? '').forEach((ancestor) => delete collapsed.value[ancestor]),
  );

  return {
    nodes,
    lines,
    parents,
    alarms,
    aboveAlarms,
    search,
    alarmsOnly,
    showsEmpty,
    isFiltered,
    isCollapsed,
    toggle,
    clearFilter,
  };
});
