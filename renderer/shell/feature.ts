import { viewsArrived } from '../backend/use-view';
import { useStatus } from '../stores/status';
import { placesOf, tabAt } from '../stores/tab-places';
import { useWorkspace } from '../stores/workspace';
import CommandPalette from './CommandPalette.vue';
import { useCommands } from './commands';
import ContextMenu from './ContextMenu.vue';
import NoticeList from './NoticeList.vue';
import QuestionDialog from './QuestionDialog.vue';
import type { Command, Tab, UiFeature } from '../stores/registry';
import { useTheme } from './theme';

function tabCommands(
  tabs: Tab[],
  area: string,
  group: number,
  modifier: string,
  show: (id: string) => void,
): Command[] {
  return placesOf(tabs).flatMap((place, index) =>
    place.tabs.map(({ id, label }) => ({
      id: `${area}.${id}`,
      label: place.tabs.length > 1 ? `${place.label}: ${label}` : label,
      menu: 'View',
      group,
      shortcut: index < 9 && id === tabAt(place).id ? `${modifier}+${index + 1}` : undefined,
      async run() {
        show(id);
        await viewsArrived();
        await useWorkspace().focus(area);
      },
    })),
  );
}

function layoutCommands(): Command[] {
  const workspace = useWorkspace();
  const shared = { menu: 'View', group: 40, enabled: useStatus().document !== null } as const;
  return [
    ...tabCommands(workspace.workspaceTabs, 'workspace', 10, 'Mod', (id) => (workspace.workspaceTab = id)),
    ...tabCommands(workspace.bottomTabs, 'bottom', 20, 'Alt', workspace.showBottomTab),
    {
      ...shared,
      id: 'layout.tree',
      label: 'Show the device tree',
      shortcut: 'Mod+B',
      checked: workspace.showsTree,
      run: () => (workspace.showsTree = !workspace.showsTree),
    },
    {
      ...shared,
      id: 'layout.bottom',
      label: 'Show the logs and console',
      shortcut: 'Mod+J',
      checked: workspace.showsBottom,
      run: () => (workspace.showsBottom = !workspace.showsBottom),
    },
  ];
}

function themeCommands(): Command[] {
  const theme = useTheme();
  const labels = { system: "The system's theme", light: 'Light theme', dark: 'Dark theme' };
  return (['system', 'light', 'dark'] as const).map((choice) => ({
    id: `theme.${choice}`,
    label: labels[choice],
    menu: 'View',
    group: 90,
    checked: theme.choice === choice,
    run: () => (theme.choice = choice),
  }));
}

export default {
  overlays: [CommandPalette, ContextMenu, QuestionDialog, NoticeList].map((component) => ({ component, order: 10 })),
  commands: () => [
    ...layoutCommands(),
    ...themeCommands(),
    {
      id: 'palette',
      label: 'All commands and shortcuts…',
      menu: 'Help',
      group: 10,
      shortcut: 'Mod+K',
      run: () => (useCommands().isPaletteOpen = true),
    },
  ],
} satisfies UiFeature;
