import { join } from 'node:path';
import { app, BrowserWindow } from 'electron';
import { startingFile } from '../modules/examples';
import { Declined, describeFailure } from '../backend/failure';
import { Backend } from '../backend/backend';
import { loadChipModules } from '../files/equipment';
import { MODULES } from '../modules';
import { configFolder } from '../backend/settings';
import { nativeDesktop } from './desktop';
import { readLaunchArguments } from './launch-arguments';
import { declarePageScheme, servePageScheme } from './page-scheme';
import { guardQuitting } from './quitting';
import { openWindow } from './window';

async function start(): Promise<void> {
  const { file, ...boardOptions } = readLaunchArguments(process.argv.slice(1), Boolean(process.defaultApp));
  loadChipModules(boardOptions.chipModule ?? []);
  const desktop = nativeDesktop((command) => backend.broadcast({ type: 'command', command }));
  const backend: Backend = new Backend(MODULES, { ...boardOptions, desktop });
  const open = (path: string): Promise<void> =>
    backend.open(path).catch((error: unknown) => {
      if (!(error instanceof Declined)) backend.notify('error', describeFailure(error));
    });

  const first = startingFile(file, backend.settings);
  const opened = first === undefined ? Promise.resolve() : open(first);
  // On macOS a file that is opened from the Finder comes this way, possibly while the first start opens its example.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    for (const window of BrowserWindow.getAllWindows()) if (window.isMinimized()) window.restore();
    void opened.then(() => open(path));
  });
  const guardWindow = guardQuitting(backend);
  // An AppImage's launcher adds this switch by itself where the sandbox cannot be made.
  if (process.env.APPIMAGE && app.commandLine.hasSwitch('no-sandbox'))
    backend.notify('warning', "Electron's sandbox is off in this AppImage. The deb package keeps it on.");

  await opened;
  await app.whenReady();
  servePageScheme();
  await openWindow(backend, guardWindow);
}

app.setPath('userData', join(configFolder(), 'chromium'));
declarePageScheme();
start().catch((error: unknown) => {
  console.error(describeFailure(error));
  app.exit(1);
});
