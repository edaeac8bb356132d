import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { finished } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import type { Command } from 'commander';
import { InputError } from '../../core/base/input-error';
import { didYouMean } from '../../core/base/suggest';
import { appPath } from '../app-root';
import { writeLaunchArguments } from '../electron/launch-arguments';
import { describeSystemError } from '../files/system-error';
import type { BoardOptions } from '../options';
import { downloadPrinter } from './desktop/download-printer';
import { DownloadFailure, electronPackage, installedProgram, installProgram } from './desktop/electron-package';
import { startFailure, type Obstacle } from './desktop/start-failure';
import { printError } from './exit';

/** Electron that fails sooner than this never showed a window. */
const START_MS = 10_000;
/** Its last words can arrive after its end, and a helper process can keep the pipe open for long. */
const LAST_WORDS_MS = 500;
const DOWNLOAD_REMEDY =
  'For a window, name a proxy in HTTPS_PROXY, a mirror in ELECTRON_MIRROR, or an Electron of your own in RAILBENCH_ELECTRON.';

/** `app` is the default subcommand, so a mistyped one arrives as its file. */
export function refuseMissingFile(file: string, { commands }: Command): void {
  if (existsSync(file)) return;
  const names = commands.map((command) => command.name());
  throw new InputError(
    file,
    /[./\\]/.test(file) ? 'no such file' : `no such file or command${didYouMean(file, names)}`,
  );
}

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform === 'darwin' || process.platform === 'win32' || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

async function run(program: string, args: string[]): Promise<Obstacle | undefined> {
  const isRoot = process.platform === 'linux' && process.getuid?.() === 0;
  const switches = isRoot ? ['--no-sandbox'] : [];
  const { ELECTRON_RUN_AS_NODE: _asNode, ...env } = process.env;
  const startMs = performance.now();
  const child = spawn(program, [...switches, appPath(), ...args], { env, stdio: ['ignore', 'inherit', 'pipe'] });
  const stop = (): void => void child.kill();
  let complaints = '';
  const isStarting = (): boolean => performance.now() - startMs < START_MS;
  child.stderr.on('data', (text: Buffer) => (isStarting() ? (complaints += text) : process.stderr.write(text)));
  if (isRoot) child.once('spawn', () => printError("railbench: Electron's sandbox is off, since root cannot have one"));
  process.once('SIGINT', stop).once('SIGTERM', stop);
  try {
    const [status, signal] = (await once(child, 'exit')) as [number | null, string | null];
    if (status === 0 || child.killed) return undefined;
    await Promise.race([finished(child.stderr), delay(LAST_WORDS_MS)]);
    if (isStarting()) return startFailure(program, complaints, signal ?? `status ${status}`);
    process.exitCode = 1;
    return undefined;
  } catch (error) {
    return { cause: `Electron did not start (${describeSystemError(error) ?? String(error)})` };
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}

/** The package fetches its program at first use. */
async function findProgram(): Promise<string | Obstacle> {
  if (process.env.RAILBENCH_ELECTRON) return process.env.RAILBENCH_ELECTRON;
  const folder = electronPackage();
  if (!folder) return { cause: 'Electron is not installed', remedy: 'For a window, run: npm install electron' };
  try {
    return installedProgram(folder) ?? (await installProgram(folder, downloadPrinter()));
  } catch (error) {
    if (!(error instanceof DownloadFailure)) throw error;
    return { cause: `Electron could not be downloaded (${error.message})`, remedy: DOWNLOAD_REMEDY };
  }
}

/** Runs the desktop app until it is closed. Where it cannot run, gives the reason. */
export async function runDesktopApp(file: string | undefined, options: BoardOptions): Promise<Obstacle | undefined> {
  if (!hasDisplay()) return { cause: 'there is no display' };
  const program = await findProgram();
  if (typeof program !== 'string') return program;
  return run(program, writeLaunchArguments({ ...options, file: file && resolve(file) }));
}
