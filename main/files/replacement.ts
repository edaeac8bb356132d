import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '../../core/sim/input-error';

/** What the system says of a failed call, such as "permission denied". Undefined for any other error. */
export function systemReason(error: unknown): string | undefined {
  const { errno, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  return errno === undefined || syscall === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
}

export function writeFailure(path: string, error: unknown): unknown {
  const reason = systemReason(error);
  return reason === undefined ? error : new InputError(path, `cannot be written: ${reason}`);
}

/** A new file that takes an old one's place, and its mode, only once it is complete. A link stays a link. */
export class Replacement {
  readonly file: number;
  private readonly target: string;
  private readonly partial: string;
  private readonly mode: number | undefined;
  private isOpen = true;

  constructor(path: string) {
    this.mode = statSync(path, { throwIfNoEntry: false })?.mode;
    this.target = this.mode === undefined ? path : realpathSync(path);
    this.partial = `${this.target}.${process.pid}.partial`;
    this.file = openSync(this.partial, 'w', this.mode);
  }

  commit(): void {
    if (this.mode !== undefined) fchmodSync(this.file, this.mode);
    fsyncSync(this.file);
    this.close();
    renameSync(this.partial, this.target);
  }

  /** Removes what has not been committed. */
  cleanUp(): void {
    this.close();
    rmSync(this.partial, { force: true });
  }

  private close(): void {
    if (this.isOpen) closeSync(this.file);
    this.isOpen = false;
  }
}

/** Writes a small file whole or not at all. */
export function replaceFile(path: string, text: string): void {
  let replacement: Replacement | undefined;
  try {
    replacement = new Replacement(path);
    writeFileSync(replacement.file, text);
    replacement.commit();
  } catch (error) {
    throw writeFailure(path, error);
  } finally {
    replacement?.cleanUp();
  }
}
