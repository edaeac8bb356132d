import { resolve } from 'node:path';
import { app, BrowserWindow, dialog, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { Desktop, FileDialog, Menu as MenuModel, MenuEntry } from '../backend/desktop';

const IS_MAC = process.platform === 'darwin';

/** What the system provides, after the page's own entries. */
const NATIVE_GROUPS: Record<string, Item[][]> = {
  File: [[{ role: IS_MAC ? 'close' : 'quit' }]],
  Edit: [[{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }]],
  View: [[{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }]],
};

async function chooseFile(
  { purpose, title, filters, suggestedName = '' }: FileDialog,
  folder: string,
): Promise<string | null> {
  const [window] = BrowserWindow.getAllWindows();
  const options = { title, filters, defaultPath: resolve(folder, suggestedName) };
  if (purpose !== 'save') {
    const kind = purpose === 'folder' ? 'openDirectory' : 'openFile';
    return (await dialog.showOpenDialog(window, { ...options, properties: [kind] })).filePaths[0] ?? null;
  }
  const saved = await dialog.showSaveDialog(window, {
    ...options,
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return saved.canceled ? null : saved.filePath;
}

/** The page hears its shortcuts itself. macOS also acts on those that the page lets pass, as Delete outside the tree. */
function acceleratorOf(shortcut: string | undefined): string | undefined {
  return IS_MAC && shortcut === 'Delete' ? undefined : shortcut?.replace('Mod', 'CommandOrControl');
}

/** macOS has the app's own menu first, and Window before Help. */
function withMacMenus(menus: Item[]): Item[] {
  const isHelp = ({ label }: Item): boolean => label === '&Help';
  const help = menus.filter(isHelp).map((menu): Item => ({ ...menu, role: 'help' }));
  return [{ role: 'appMenu' }, ...menus.filter((menu) => !isHelp(menu)), { role: 'windowMenu' }, ...help];
}

/** Before the app is ready. */
export function nativeDesktop(onCommand: (command: string) => void): Desktop {
  const itemOf = ({ command, label, shortcut, enabled, checked }: MenuEntry): Item => ({
    label: label.replaceAll('&', '&&'),
    enabled,
    ...(checked !== undefined && { type: 'checkbox', checked }),
    accelerator: acceleratorOf(shortcut),
    registerAccelerator: false,
    click(item) {
      // Electron has turned the mark by itself, though a second click on a theme changes nothing.
      if (checked !== undefined) item.checked = checked;
      onCommand(command);
    },
  });
  const menuOf = ({ label, groups }: MenuModel): Item => {
    const all = [...groups.map((group) => group.map(itemOf)), ...(NATIVE_GROUPS[label] ?? [])];
    return { label: `&${label}`, submenu: all.flatMap((group): Item[] => [{ type: 'separator' }, ...group]).slice(1) };
  };
  Menu.setApplicationMenu(null);
  // An older portal's file dialog ignores the folder that it is given, so there GTK's or KDE's own is taken.
  app.commandLine.appendSwitch('xdg-portal-required-version', '4');
  return {
    chooseFile,
    setMenus(menus) {
      const template = menus.map(menuOf).filter(({ submenu }) => (submenu as Item[]).length > 0);
      Menu.setApplicationMenu(Menu.buildFromTemplate(IS_MAC ? withMacMenus(template) : template));
    },
  };
}
