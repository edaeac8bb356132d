// Makes a fresh clone ready to start, test or pack: installs what is missing and, with --build, builds what is out of
// date. It runs before anything is installed, so it uses only Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI_SOURCES, isStale, ROOT } from './checkout.mjs';

const SOURCES = [...CLI_SOURCES, 'preload', 'renderer'];
const PRODUCTS = ['out/main/cli.cjs', 'out/preload/index.cjs', 'out/renderer/index.html'];

function isInstalled() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  return names.every((name) => existsSync(join(ROOT, 'node_modules', name)));
}

function npm(args, purpose) {
  console.error(`railbench: ${purpose}`);
  const { status } = spawnSync(`npm ${args}`, { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`railbench: "npm ${args}" failed; its messages are above`);
  process.exit(status ?? 1);
}

// A global install from a git URL hands its --global down.
if (!isInstalled()) npm('ci --global=false --include=dev --no-audit --no-fund --loglevel=error', 'installing packages');
if (process.argv.includes('--build') && isStale(PRODUCTS, SOURCES)) npm('run --silent build', 'building');
