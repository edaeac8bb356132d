import { appendFileSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../../core/base/input-error';
import { refuseAppFolder } from './destination';
import { statusOf } from './files-in-use';
import { blockFor } from './output-file';
import { realPathOf } from './real-path';
import { writingTo } from './system-error';

/** Files and folders that railbench names and makes for itself, where nothing of the user's can be in the way. */

/** Its holder needs milliseconds, so an older lock was left by a crash. */
const ABANDONED_LOCK_MS = 5000;
const LOCK_RETRY_MS = 5;

/** A new and empty folder. */
export function makeScratchFolder(parent: string = tmpdir()): string {
  return writingTo(parent, () => mkdtempSync(join(parent, 'railbench-')));
}

/** Scratch folders that are removed together. */
export class ScratchSpace {
  private root: string | undefined;

  newFolder(): string {
    return makeScratchFolder((this.root ??= makeScratchFolder()));
  }

  /** Windows removes no folder while a file in it is open. */
  remove(): void {
    if (this.root) removeOwn(this.root);
  }
}

/** For a file in a scratch folder, which need not be whole at all times. */
export function appendToScratch(path: string, bytes: Uint8Array): void {
  writingTo(path, () => appendFileSync(path, bytes));
}

export function makeFolder(path: string): void {
  writingTo(path, () => {
    refuseAppFolder(path, realPathOf(path));
    mkdirSync(path, { recursive: true });
  });
}

/** A file, or a folder with all in it. It need not be there. */
export function removeOwn(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

function tryLock(lock: string): boolean {
  try {
    mkdirSync(lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    const madeMs = statusOf(lock)?.mtimeMs;
    if (madeMs !== undefined && Math.abs(Date.now() - Number(madeMs)) > ABANDONED_LOCK_MS) removeOwn(lock);
    return false;
  }
}

/** Keeps other running copies out while `work` reads a file and writes it back. */
export function whileLocked(path: string, work: () => void): void {
  const lock = `${path}.lock`;
  const deadlineMs = performance.now() + 2 * ABANDONED_LOCK_MS;
  makeFolder(dirname(path));
  while (!writingTo(path, () => tryLock(lock))) {
    if (performance.now() > deadlineMs) throw new InputError(path, `cannot be written: ${lock} is in the way`);
    blockFor(LOCK_RETRY_MS);
  }
  try {
    work();
  } finally {
    removeOwn(lock);
  }
}
