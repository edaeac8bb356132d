import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..');
export const CLI_SOURCES = ['core', 'main', 'package.json', 'electron.vite.config.ts'];

/** When a file, or anything in a folder, last changed; 0 if it is missing. Paths are from the checkout's top. */
export function changedMs(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(join(ROOT, path)).map((name) => changedMs(join(path, name))));
}

export function isStale(products, sources) {
  return Math.max(...sources.map(changedMs)) > Math.min(...products.map(changedMs));
}
