import { BrowserWindow, ipcMain, nativeTheme, screen, type Rectangle, type WebContents } from 'electron';
import { z } from 'zod';
import { IPC_CHANNEL } from '../../preload/bridge';
import { appPath } from '../app-root';
import type { Connection } from '../backend/connection';
import type { Backend } from '../backend/backend';
import { PAGE_URL } from './page-scheme';

const PLACEMENT_KEY = 'window.placement';
const FIRST_SIZE = { width: 1440, height: 900 };

const placement = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximized: z.boolean() });

/** On a display that is still there, and no larger than it. */
function fitOnScreen(remembered: Rectangle | undefined): Partial<Rectangle> {
  const area = (remembered ? screen.getDisplayMatching(remembered) : screen.getPrimaryDisplay()).workArea;
  const width = Math.min((remembered ?? FIRST_SIZE).width, area.width);
  const height = Math.min((remembered ?? FIRST_SIZE).height, area.height);
  if (!remembered) return { width, height };
  const x = Math.min(Math.max(remembered.x, area.x), area.x + area.width - width);
  const y = Math.min(Math.max(remembered.y, area.y), area.y + area.height - height);
  return { x, y, width, height };
}

function confine(contents: WebContents): void {
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  contents.on('will-navigate', (event) => event.preventDefault());
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.session.setPermissionRequestHandler((_contents, permission, answer) => answer(isAllowed(permission)));
  contents.session.setPermissionCheckHandler((_contents, permission) => isAllowed(permission));
  // The spelling checker would download dictionaries.
  contents.session.setSpellCheckerLanguages([]);
}

/** Only our own page is heard. Each load of it is a new connection, made at its first message. */
function connect(backend: Backend, contents: WebContents): void {
  let connection: Connection | undefined;
  const disconnect = (): void => {
    if (connection) backend.disconnect(connection);
    connection = undefined;
  };
  contents.on('did-navigate', disconnect);
  contents.on('destroyed', disconnect);
  contents.on('render-process-gone', (_event, { reason }) => {
    disconnect();
    if (reason === 'crashed' || reason === 'oom') contents.reload();
  });
  ipcMain.on(IPC_CHANNEL, ({ sender, senderFrame }, message: unknown) => {
    if (sender !== contents || senderFrame?.url !== PAGE_URL) return;
    connection ??= backend.connect({ send: (text) => !contents.isDestroyed() && contents.send(IPC_CHANNEL, text) });
    void connection.receive(message);
  });
}

export async function openWindow(backend: Backend, guard: (window: BrowserWindow) => void): Promise<void> {
  const remembered = placement.safeParse(backend.settings.preferences[PLACEMENT_KEY]).data;
  const window = new BrowserWindow({
    ...fitOnScreen(remembered),
    minWidth: 900,
    minHeight: 540,
    title: 'railbench',
    icon: appPath('resources', 'icons', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f1f3f6',
    webPreferences: {
      preload: appPath('out', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (remembered?.maximized) window.maximize();
  window.on('close', () =>
    backend.settings.setPreference(PLACEMENT_KEY, { ...window.getNormalBounds(), maximized: window.isMaximized() }),
  );
  guard(window);
  confine(window.webContents);
  connect(backend, window.webContents);
  await window.loadURL(PAGE_URL);
}
