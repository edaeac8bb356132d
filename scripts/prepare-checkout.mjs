// Makes a fresh clone ready to start, test or pack: installs what is missing and, with --build, builds what is out of
// date. It runs before anything is installed, so it uses only Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..');
const SOURCES = ['core', 'main', 'preload', 'renderer', 'package.json', 'electron.vite.config.ts'];
const PRODUCTS = ['out/main/cli.cjs', 'out/preload/index.cjs', 'out/renderer/index.html'];

function changedMs(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(join(ROOT, path)).map((name) => changedMs(join(path, name))));
}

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
if (process.argv.includes('--build') && Math.max(...SOURCES.map(changedMs)) > Math.min(...PRODUCTS.map(changedMs))) {
  npm('run --silent build', 'building');
}
