import { readFileSync, statSync } from 'node:fs';
import { createRequire, wrap } from 'node:module';
import { basename, dirname } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { Script } from 'node:vm';
import { userCacheFolder } from './cache-folder';
import { PrivateCache } from './private-cache';

/** The cache only saves time, so no failure of it is the user's concern. */
function ifPossible<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/**
 * Keeps V8's bytecode for the `.cjs` files of a folder from one run to the next, as Node does itself only from version 22.
 * It is saved as the process ends, so it holds the functions that this subcommand called.
 */
export function cacheCompiledCode(folder: string, subcommand: string): void {
  if (process.env.NODE_DISABLE_COMPILE_CACHE) return;
  const cache = ifPossible(() => new PrivateCache(userCacheFolder('code')));
  if (!cache) return;
  const build = Math.round(statSync(folder).mtimeMs);
  const purpose = /^[a-z][a-z-]{0,19}$/.test(subcommand) ? subcommand : 'other';
  const name = [process.version, process.versions.electron ?? 'node', process.arch, build, purpose].join('_');
  const bytecodes = ifPossible((): Map<string, Buffer> => deserialize(cache.read(name))) ?? new Map<string, Buffer>();
  const compiled = new Map<string, Script>();

  const { extensions } = createRequire(folder);
  const loadAsUsual = extensions['.cjs'] ?? extensions['.js'];
  extensions['.cjs'] = (module, filename): void => {
    if (dirname(filename) !== folder) return loadAsUsual(module, filename);
    // V8 tells one source from another only by its length.
    const key = `${basename(filename)} ${statSync(filename).mtimeMs}`;
    const cachedData = bytecodes.get(key);
    const script = new Script(wrap(readFileSync(filename, 'utf8')), { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) compiled.set(key, script);
    script.runInThisContext().call(module.exports, module.exports, createRequire(filename), module, filename, folder);
  };

  process.once('exit', () =>
    ifPossible(() => {
      for (const [key, script] of compiled) bytecodes.set(key, script.createCachedData());
      if (compiled.size > 0) cache.write(name, serialize(bytecodes));
    }),
  );
}
