import { join } from 'node:path';
import { app } from 'electron';
import { startingFile } from '../host/examples';
import { describeFailure } from '../host/failure';
import { Host } from '../host/host';
import { MODULES } from '../host/modules';
import { configFolder } from '../host/settings';
import { nativeDesktop } from './desktop';
import { readLaunchArguments } from './launch-arguments';
import { declarePageScheme, servePageScheme } from './page-scheme';
import { openWindow } from './window';

async function start(): Promise<void> {
  const { file, ...boardOptions } = readLaunchArguments(process.argv.slice(1), Boolean(process.defaultApp));
  const desktop = nativeDesktop((command) => host.broadcast({ type: 'command', command }));
  const host: Host = new Host(MODULES, { ...boardOptions, desktop });
  const open = (path: string): Promise<void> =>
    host.open(path).catch((error: unknown) => host.notify('error', describeFailure(error)));

  // On macOS a file that is opened from the Finder comes this way, possibly before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void open(path);
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void host.dispose().finally(() => app.exit());
  });

  const first = startingFile(file, host.settings);
  if (first !== undefined) await open(first);
  await app.whenReady();
  servePageScheme();
  await openWindow(host);
}

app.setPath('userData', join(configFolder(), 'chromium'));
declarePageScheme();
start().catch((error: unknown) => {
  describeFailure(error);
  app.exit(1);
});
