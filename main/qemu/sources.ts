import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { InputError } from '../../core/base/input-error';
import { copyNewer, moveOwn } from '../files/build-folder';
import { writeWhole } from '../files/output-file';
import { makeFolder } from '../files/own-files';
import { BuildFailure, type BuildSteps } from './build-steps';
import { FOR_DEBIAN_SOURCE, type Need } from './build-tools';

/** Somewhere that QEMU's source comes from. */
export interface Source {
  /** Its folder in the cache. */
  key: string;
  needs: readonly Need[];
  /** What `fill` does, for the user. */
  activity: string;
  /** Puts the source at `tree`. `scratch` is an empty folder. */
  fill(tree: string, scratch: string, steps: BuildSteps): Promise<void>;
  /** For a source that can change: brings the copy at `tree` up to date. */
  refresh?(tree: string): void;
}

const APT_LIST = '/etc/apt/sources.list';
const APT_PARTS = '/etc/apt/sources.list.d';
const NOT_QEMU = "this is not QEMU's source, which has hw/i2c/core.c";
const isQemuTree = (folder: string): boolean => existsSync(join(folder, 'hw/i2c/core.c'));

export function digest(...parts: (string | number)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part}\0`);
  return hash.digest('hex').slice(0, 12);
}

/** The user's tree is only read: the device goes into a copy. */
function treeSource(path: string): Source {
  if (!isQemuTree(path)) throw new InputError(path, NOT_QEMU);
  const refresh = (tree: string): void => copyNewer(path, tree, ['.git', 'build']);
  return {
    key: `tree-${digest(path)}`,
    needs: [],
    activity: `Copying ${path}`,
    fill: async (tree) => refresh(tree),
    refresh,
  };
}

function tarballSource(path: string): Source {
  const { size, mtimeMs } = statSync(path);
  return {
    key: `tarball-${digest(path, size, mtimeMs)}`,
    needs: [],
    activity: `Unpacking ${path}`,
    async fill(tree, scratch, steps) {
      await steps.run(scratch, 'tar', ['-xf', path]);
      const top = [scratch, ...readdirSync(scratch).map((name) => join(scratch, name))].find(isQemuTree);
      if (!top) throw new InputError(path, NOT_QEMU);
      moveOwn(top, tree);
    },
  };
}

/**
 * An apt source file, in either format, for the source packages of the same archives. Backports are left out: apt would
 * take their newer QEMU, which the release's own tools may not build.
 */
export function asSourceArchives(text: string): string {
  return text
    .replace(/^[ \t]*(deb-src\s.*|deb\s.*\s\S+-backports\s.*)$/gm, '')
    .replace(/^[ \t]*deb(?=\s)/gm, 'deb-src')
    .replace(/^Types:.*$/gim, 'Types: deb-src')
    .replace(/^(Suites:[ \t]*\S.*?)[ \t]+\S+-backports\b/gim, '$1')
    .replace(/^Suites:[ \t]*\S+-backports[ \t]*$/gim, '$&\nEnabled: no');
}

/** Apt works on lists of its own in `scratch`, so it needs neither root nor a deb-src line. */
async function fetchDebianSource(tree: string, scratch: string, steps: BuildSteps): Promise<void> {
  const parts = join(scratch, 'parts');
  for (const folder of ['parts', 'lists/partial', 'cache']) makeFolder(join(scratch, folder));
  const listed = existsSync(APT_PARTS) ? readdirSync(APT_PARTS).map((name) => join(APT_PARTS, name)) : [];
  const files = [APT_LIST, ...listed].filter((file) => /\.(list|sources)$/.test(file) && existsSync(file));
  for (const [index, file] of files.entries()) {
    writeWhole(join(parts, `${index}${extname(file)}`), asSourceArchives(readFileSync(file, 'utf8')));
  }
  const settings = [
    `Dir::State::lists=${scratch}/lists`,
    `Dir::Cache=${scratch}/cache`,
    `Dir::Etc::sourceparts=${parts}`,
    'Dir::Etc::sourcelist=/dev/null',
  ];
  const apt = (...args: string[]): Promise<void> =>
    steps.run(scratch, 'apt-get', [...settings.flatMap((setting) => ['-o', setting]), ...args]);
  // Other vendors' archives often have no sources, and fail. If QEMU's has too, the next step says so.
  await apt('update').catch(() => undefined);
  await apt('source', '--download-only', '--only-source', 'qemu');
  const control = readdirSync(scratch).find((name) => name.endsWith('.dsc'));
  if (!control) throw new BuildFailure('apt-get brought no source package');
  await steps.run(scratch, 'dpkg-source', ['-x', control, tree]);
}

const DEBIAN_SOURCE: Source = {
  key: 'debian',
  needs: FOR_DEBIAN_SOURCE,
  activity: "Fetching Debian's source package of QEMU",
  fill: fetchDebianSource,
};

/** What a SOURCE argument names. */
export function sourceAt(path: string | undefined): Source {
  if (path === undefined && process.platform !== 'linux')
    throw new InputError('qemu-setup', "only Linux can fetch Debian's source; name a QEMU source tree or tarball");
  if (path === undefined) return DEBIAN_SOURCE;
  return (statSync(path).isDirectory() ? treeSource : tarballSource)(realpathSync(path));
}
