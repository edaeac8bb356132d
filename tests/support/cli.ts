import { execFileSync, spawn, spawnSync, type SpawnOptionsWithoutStdio } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { changedMs, CLI_SOURCES, isStale, ROOT } from '../../scripts/checkout.mjs';

export { ROOT };
/** There a file has no mode, few users may make a link, and a signal from a program kills at once. */
export const IS_WINDOWS = process.platform === 'win32';
const [CLI_NAME, LOCK_NAME] = ['out/main/cli.cjs', 'out/building'];
const CLI = path.join(ROOT, CLI_NAME);
const BUILD_LOCK = path.join(ROOT, LOCK_NAME);
const ABANDONED_LOCK_MS = 120_000;

function tryLock() {
  if (existsSync(BUILD_LOCK) && Date.now() - changedMs(LOCK_NAME) > ABANDONED_LOCK_MS) rmSync(BUILD_LOCK);
  try {
    writeFileSync(BUILD_LOCK, '', { flag: 'wx' });
    return true;
  } catch {
    return false;
  }
}

let isFresh = false;

/** The path of the built program. It is built first if a source is newer; test workers take turns at that. */
export function builtCli() {
  if (isFresh) return CLI;
  mkdirSync(path.dirname(BUILD_LOCK), { recursive: true });
  while (!tryLock()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  try {
    const builder = path.join(ROOT, 'node_modules/electron-vite/bin/electron-vite.js');
    const args = [builder, 'build', '--mode', 'cli', '--logLevel', 'error', '--ignoreConfigWarning'];
    if (isStale([CLI_NAME], CLI_SOURCES))
      execFileSync(process.execPath, args, { cwd: ROOT, env: { ...process.env, NODE_ENV: 'production' } });
  } finally {
    rmSync(BUILD_LOCK, { force: true });
  }
  isFresh = true;
  return CLI;
}

/** Runs `railbench ARGS` to its end. */
export function railbench(
  args: string[],
  options: { input?: string | Uint8Array; cwd?: string; env?: NodeJS.ProcessEnv; timeout?: number } = {},
) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [builtCli(), ...args], {
    input: '',
    timeout: 100_000,
    ...options,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return { status, stdout, stderr };
}

/** Starts `railbench ARGS`. The test ends it. */
export function startRailbench(args: string[], options: SpawnOptionsWithoutStdio = {}) {
  return spawn(process.execPath, [builtCli(), ...args], options);
}

let scratch: string | undefined;

/** A new temporary folder that holds these files. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  if (!scratch) {
    // The temporary folder is behind a link on macOS, and may have a short name on Windows.
    const made = (scratch = mkdtempSync(path.join(realpathSync.native(tmpdir()), 'railbench-')));
    process.once('exit', () => rmSync(made, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(path.join(scratch, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}
