import {
  chmodSync,
  closeSync,
  constants,
  ftruncateSync,
  futimesSync,
  lstatSync,
  openSync,
  readSync,
  writeSync,
} from 'node:fs';
import { writingTo } from './system-error';

const PAGE_BYTES = 4096;
const OWNER_READ_WRITE = 0o600;
/** Our own writes leave this time on a file, so that anyone else's shows, even of the same text. */
const STAMP_SECONDS = 0;
/** How long a writer that has emptied a file is left to fill it. */
const WRITER_GRACE_MS = 1000;

/** A real file that stands for one in sysfs. It changes in place, because daemons keep their files open. */
export class MirroredFile {
  private shown: string | undefined;
  private leaveAloneUntilMs = 0;

  constructor(
    private readonly path: string,
    private mode: number,
  ) {}

  get isShown(): boolean {
    return this.shown !== undefined;
  }

  show(text: string, mode: number): void {
    if ((text === this.shown && mode === this.mode) || performance.now() < this.leaveAloneUntilMs) return;
    this.mode = mode;
    this.withFile(constants.O_CREAT, (file) => {
      // A reader between the two steps sees spare newlines, never the tail of a longer number.
      writeSync(file, text.padEnd(text === '' ? 0 : (this.shown?.length ?? 0), '\n'), 0, 'latin1');
      ftruncateSync(file, text.length);
      futimesSync(file, STAMP_SECONDS, STAMP_SECONDS);
    });
    this.shown = text;
  }

  /** Before it is removed. A daemon that holds it open then reads nothing, as after a failed read, and no old value. */
  blank(): void {
    if (lstatSync(this.path, { throwIfNoEntry: false })?.isFile()) this.withFile(0, (file) => ftruncateSync(file));
  }

  /** What someone has written since the last look. Empty while a writer has opened the file and not yet written. */
  takeWrite(): string | undefined {
    const stats = this.isShown && this.mode & 0o222 ? lstatSync(this.path, { throwIfNoEntry: false }) : undefined;
    if (!stats?.isFile() || stats.mtimeMs === STAMP_SECONDS) return undefined;
    return this.withFile(0, (file) => {
      // Stamped first: a write that lands during the read is then seen again, rather than lost.
      futimesSync(file, STAMP_SECONDS, STAMP_SECONDS);
      const page = Buffer.alloc(PAGE_BYTES);
      this.shown = page.toString('latin1', 0, readSync(file, page));
      this.leaveAloneUntilMs = this.shown === '' ? performance.now() + WRITER_GRACE_MS : 0;
      return this.shown;
    });
  }

  /** Only root can open a file against its mode, so the mode is lifted for that moment. */
  private withFile<T>(flags: number, work: (file: number) => T): T {
    return writingTo(this.path, () => {
      const isLocked =
        this.isShown && process.getuid?.() !== 0 && lstatSync(this.path, { throwIfNoEntry: false })?.isFile();
      if (isLocked) chmodSync(this.path, this.mode | OWNER_READ_WRITE);
      const file = openSync(this.path, flags | constants.O_RDWR | constants.O_NOFOLLOW);
      try {
        chmodSync(this.path, this.mode);
        return work(file);
      } finally {
        closeSync(file);
      }
    });
  }
}
