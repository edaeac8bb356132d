import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/base/input-error';
import { checkPlace } from './destination';
import { claim, inputWithin } from './files-in-use';
import { loadText } from './disk';
import { writeWhole } from './output-file';
import { makeFolder, removeOwn } from './own-files';
import { realPathOf } from './real-path';
import { writingTo } from './system-error';

const MARKER = '.railbench-mirror';
const FIRMWARE = 'firmware';
/** All that a mirror makes at the top of its folder, and so all that it ever deletes. */
export const TOP_FOLDERS = ['bus', 'class', 'devices', FIRMWARE];
/** Says that `firmware` is a mirror's. Not every mirror makes one, so one without it is the user's. */
const FIRMWARE_MARKER = join(FIRMWARE, MARKER);

const IS_WINDOWS = process.platform === 'win32';
/** Windows allows none of these in a name, and sysfs has `iio:device0`. */
const FORBIDDEN_ON_WINDOWS = /["*:<>?|]/g;
/** WSL and Cygwin store such a character this far up, and so show the name as Linux has it. */
const PRIVATE_USE_OFFSET = 0xf000;

/** A path in sysfs as this system can store it. */
function storable(path: string): string {
  if (!IS_WINDOWS) return path;
  return path.replace(FORBIDDEN_ON_WINDOWS, (sign) => String.fromCharCode(PRIVATE_USE_OFFSET + sign.charCodeAt(0)));
}

function isUsersFirmware(top: string): boolean {
  return basename(top) === FIRMWARE && existsSync(top) && !existsSync(join(top, MARKER));
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The folder of a sysfs mirror: one that is new, empty, or an earlier mirror's that is no longer kept current. */
export class MirrorFolder {
  private readonly marker: string;
  private readonly tops: string[];
  private readonly releases: (() => void)[];

  constructor(readonly path: string) {
    makeFolder(path);
    const realPath = realPathOf(path);
    this.marker = join(realPath, MARKER);
    this.tops = TOP_FOLDERS.map((name) => join(realPath, name));
    if (existsSync(this.marker)) {
      const pid = Number(loadText(this.marker));
      if (isRunning(pid))
        throw new InputError(path, `process ${pid} keeps a mirror here; stop it, or name another folder`);
    } else if (readdirSync(path).length > 0) {
      throw new InputError(path, 'this folder holds files that railbench did not make; name a new or empty one');
    }
    if (this.tops.some(isUsersFirmware))
      throw new InputError(
        path,
        `railbench did not make the "${FIRMWARE}" in this folder; move it, or name another folder`,
      );
    for (const top of this.tops) {
      checkPlace(path, top);
      const input = inputWithin(top);
      if (input) throw new InputError(path, `${input} is an input, and would be lost; name another folder`);
    }
    this.mark(`${process.pid}\n`);
    this.tops.forEach(removeOwn);
    this.releases = this.tops.map(claim);
  }

  /** Each takes a path below the folder. */
  pathOf(name: string): string {
    return join(this.path, storable(name));
  }

  addFolder(name: string): void {
    const path = this.pathOf(name);
    writingTo(path, () => {
      mkdirSync(path);
      if (name === `/${FIRMWARE}`) writeFileSync(join(this.path, FIRMWARE_MARKER), '');
    });
  }

  /** Every link in sysfs leads to a folder. On Windows any user may make a junction to one, but not a symbolic link. */
  addLink(name: string, text: string): void {
    const path = this.pathOf(name);
    writingTo(path, () => symlinkSync(IS_WINDOWS ? resolve(dirname(path), storable(text)) : text, path, 'junction'));
  }

  remove(name: string): void {
    removeOwn(this.pathOf(name));
  }

  /** Leaves the files as a snapshot, which a later mirror may replace. */
  leave(): void {
    for (const release of this.releases) release();
    this.mark('');
  }

  empty(): void {
    for (const release of this.releases) release();
    if (existsSync(this.marker)) [...this.tops.filter((top) => !isUsersFirmware(top)), this.marker].forEach(removeOwn);
  }

  private mark(text: string): void {
    writeWhole(this.marker, text, { existing: 'update' });
  }
}
