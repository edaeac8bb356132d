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
import { writeFailure } from './system-error';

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
