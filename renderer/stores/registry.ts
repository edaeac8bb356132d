import type { Component } from 'vue';
import type { DeviceView } from '../../core/tools/views/device';
import type { TreeNode } from '../../core/tools/views/tree';

export interface Placed<Subject = void> {
  component: Component;
  /** Lower comes first. */
  order: number;
  /** Whether it shows now. */
  when?(subject: Subject): boolean;
}

export interface Tab<Subject = void> extends Placed<Subject> {
  id: string;
  label: string;
  /** Tabs of one group share a place in the row, under this name. One that is alone there keeps its own. */
  group?: 'Board' | 'BMC' | 'Bench';
}

export interface MenuItem {
  label: string;
  enabled?: boolean;
  run(): unknown;
}

export const MENU_NAMES = ['File', 'Edit', 'View', 'Board', 'Help'] as const;

/** Something that the user can do from a menu, the command palette or the keyboard. */
export interface Command extends MenuItem {
  id: string;
  menu: (typeof MENU_NAMES)[number];
  /** Commands of one group stand together, and lower groups come first. */
  group: number;
  /** As `Mod+Shift+P`, `Alt+1` or `F8`. `Mod` is Ctrl, or Command on a Mac. */
  shortcut?: string;
  /** The shortcut acts only while the keyboard is inside the element marked `data-focus="NAME"`. */
  shortcutScope?: string;
  /** What it is in the native menu while a text field with its own undo has the keyboard. */
  inTextField?: MenuItem;
  checked?: boolean;
}

/** What a feature adds to the window: the default export of `renderer/NAME/feature.ts`, which is found by its name. */
export interface UiFeature {
  /** The large pane. A tab shows where it has something to show; without `when`, that is on any board. */
  workspaceTabs?: Tab[];
  /** Beside the selected device's inputs. The component has the prop `device`. */
  deviceTabs?: Tab<DeviceView>[];
  /** Under the selected device's name. The component has the prop `device`. */
  deviceHeaderItems?: Placed<DeviceView>[];
  /** Beside the console. Without `when`, as a workspace tab. */
  bottomTabs?: Tab[];
  /** Left of the workspace: the device tree. */
  sidePanes?: Placed[];
  /** Right of the bottom tabs: the console. */
  cornerPanes?: Placed[];
  /** The whole window, while nothing is open. */
  startPanes?: Placed[];
  topBarItems?: Placed[];
  /** The width of the window, under the top bar. */
  banners?: Placed[];
  /** The width of the window, at its foot. */
  footers?: Placed[];
  /** Always mounted, and placed by themselves: dialogs. */
  overlays?: Placed[];
  treeToolbarItems?: Placed[];
  busLogToolbarItems?: Placed[];
  /** On each visible line of the tree. The component has the prop `node`, and a search finds its `words`. */
  treeBadges?: (Placed<TreeNode> & { words?(node: TreeNode): string })[];
  /** One group of a tree line's context menu. */
  treeMenu?(node: TreeNode): MenuItem[] | Promise<MenuItem[]>;
  /** For the context menu of a line in a log: what can be done with its time. */
  momentMenu?(timeNs: number): MenuItem[];
  /** Called again whenever reactive state that it reads has changed. */
  commands?(): Command[];
}

type Slots = Omit<UiFeature, 'treeMenu' | 'momentMenu' | 'commands'>;
type Entry<Slot extends keyof Slots> = NonNullable<Slots[Slot]>[number];

export const features: UiFeature[] = [];

export function register(found: UiFeature[]): void {
  features.push(...found);
}

export function momentMenu(timeNs: number): MenuItem[] {
  return features.flatMap((feature) => feature.momentMenu?.(timeNs) ?? []);
}

/** What belongs in a slot now, in order. */
export function entriesOf<Slot extends keyof Slots>(
  slot: Slot,
  ...[subject]: Parameters<NonNullable<Entry<Slot>['when']>> | []
): Entry<Slot>[] {
  return features
    .flatMap((feature) => (feature[slot] ?? []) as Placed<unknown>[])
    .filter(({ when }) => when?.(subject) ?? true)
    .sort((first, second) => first.order - second.order) as Entry<Slot>[];
}
