import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { constants, gunzipSync, gzipSync } from 'node:zlib';

const KEPT_FILES = 16;
const EXTENSION = '.cache.gz';
const WRITABLE_BY_OTHERS = 0o022;
const STICKY = 0o1000;
const ROOT_USER = 0;

/** Undefined on Windows, which has no such owners and modes. There, only the user's profile is trusted. */
const user = process.geteuid?.();

function isUsersAlone({ uid, mode }: Stats): boolean {
  return user === undefined || (uid === user && (mode & WRITABLE_BY_OTHERS) === 0);
}

/** No other user can move or replace what this user has in the folder, nor the folder itself. */
function isSheltered(realFolder: string): boolean {
  if (user === undefined) return realFolder.startsWith(homedir() + sep);
  const { uid, mode } = lstatSync(realFolder);
  if (uid !== user && uid !== ROOT_USER) return false;
  if (mode & WRITABLE_BY_OTHERS && !(mode & STICKY)) return false;
  return dirname(realFolder) === realFolder || isSheltered(dirname(realFolder));
}

/** Makes it only inside a folder of this user's: under `sudo`, the home may be someone else's. */
function makeFolder(folder: string): void {
  if (existsSync(folder)) return;
  makeFolder(dirname(folder));
  if (isUsersAlone(lstatSync(realpathSync(dirname(folder))))) mkdirSync(folder, { mode: 0o700, recursive: true });
}

/** A few files that only this user can have written, and that may be lost at any time. Failures are thrown. */
export class PrivateCache {
  private readonly folder: string;

  constructor(folder: string) {
    makeFolder(folder);
    this.folder = realpathSync.native(folder);
    if (!isUsersAlone(lstatSync(this.folder)) || !isSheltered(this.folder))
      throw new Error(`${folder}: another user can write there`);
  }

  read(name: string): Buffer {
    const path = join(this.folder, name + EXTENSION);
    const stats = lstatSync(path);
    if (!stats.isFile() || !isUsersAlone(stats)) throw new Error(`${path}: another user can have written it`);
    return gunzipSync(readFileSync(path), { chunkSize: Math.max(stats.size, constants.Z_MIN_CHUNK) });
  }

  /** The oldest files make room. */
  write(name: string, content: Buffer): void {
    const path = join(this.folder, name + EXTENSION);
    const draft = join(this.folder, `draft-${process.pid}${EXTENSION}`);
    try {
      // Not compressed: gzip is here for its checksum.
      writeFileSync(draft, gzipSync(content, { level: 0 }), { mode: 0o600, flag: 'wx' });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
    const files = readdirSync(this.folder)
      .filter((one) => one.endsWith(EXTENSION))
      .map((one) => join(this.folder, one));
    const newestFirst = files.sort((a, b) => lstatSync(b).mtimeMs - lstatSync(a).mtimeMs);
    for (const old of newestFirst.slice(KEPT_FILES)) rmSync(old, { force: true });
  }
}
