import { defineStore } from 'pinia';
import { computed, nextTick, ref, watch } from 'vue';
import type { SeriesKind } from '../../core/tools/plots/series';
import { request } from '../backend/link';
import { usePreference } from '../backend/preferences';
import { focusTarget } from './focus';
import { useKept } from './kept';
import { entriesOf, type Tab } from './registry';
import { useStatus } from './status';

export interface RegisterPlace {
  /** Left out, the tab shows the page's changed settings. */
  address?: number;
  page: number;
}

/** The selection, the tabs, and the ways from one pane to another. */
export const useWorkspace = defineStore('workspace', () => {
  const status = useStatus();
  /** The key of a line of the tree. */
  const selectedKey = useKept<string | null>('selection', null);
  const selectedDevice = computed(() => /^device:(.*)$/s.exec(selectedKey.value ?? '')?.[1] ?? null);
  /** The register that the registers tab should go to. That tab clears it. */
  const wantedRegister = ref<RegisterPlace | null>(null);
  const workspaceTab = usePreference('tabs.workspace', 'overview');
  const deviceTab = usePreference('tabs.device', 'pages');
  const bottomTab = usePreference('tabs.bottom', 'events');
  const showsTree = usePreference('layout.showsTree', true);
  const showsBottom = usePreference('layout.showsBottom', true);
  const canShow = (tab: Tab): boolean => tab.when !== undefined || status.hasSession;

  function showDevice(name: string, tab?: string): void {
    selectedKey.value = `device:${name}`;
    workspaceTab.value = 'device';
    if (tab) deviceTab.value = tab;
  }

  function showRegister(device: string, place: RegisterPlace): void {
    showDevice(device, 'registers');
    wantedRegister.value = place;
  }

  async function showPlot(name: string, kind: SeriesKind = 'sensor'): Promise<void> {
    await request('plots.add', { kind, name });
    workspaceTab.value = 'plots';
  }

  function showBottomTab(id: string): void {
    showsBottom.value = true;
    bottomTab.value = id;
  }

  /** Moves the keyboard to the element marked `data-focus="NAME"`, or to the list or first control inside it. */
  async function focus(name: string): Promise<void> {
    await nextTick();
    const target = focusTarget(name);
    target?.focus();
    if (target instanceof HTMLInputElement) target.select();
  }

  watch(
    () => status.boardCount,
    () => (wantedRegister.value = null),
  );

  return {
    selectedKey,
    selectedDevice,
    wantedRegister,
    workspaceTab,
    deviceTab,
    bottomTab,
    showsTree,
    showsBottom,
    workspaceTabs: computed(() => entriesOf('workspaceTabs').filter(canShow)),
    bottomTabs: computed(() => entriesOf('bottomTabs').filter(canShow)),
    showDevice,
    showRegister,
    showPlot,
    showBottomTab,
    focus,
  };
});
