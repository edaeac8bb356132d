import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { describeFailure } from '../backend/failure';
import { writeWhole } from '../files/output-file';
import { removeOwn } from '../files/own-files';

const VERSION = 1;

const draftFile = z.object({
  version: z.literal(VERSION),
  title: z.string(),
  /** The file that was open, if any, and whether saving goes to it. */
  path: z.string().nullable(),
  savesInPlace: z.boolean(),
  /** Of that file, when it was last read or saved. */
  hash: z.string().nullable(),
  usesCrLf: z.boolean(),
  fileName: z.string(),
  text: z.string(),
  /** What had been typed over that, and did not run. */
  typed: z.object({ fileName: z.string(), text: z.string() }).optional(),
  writtenAt: z.iso.datetime(),
  pid: z.int().positive(),
});

type Draft = z.infer<typeof draftFile>;
export type DraftContents = Omit<Draft, 'version' | 'writtenAt' | 'pid'>;

/** Another running copy is still working on it. */
function isInUse({ pid, writtenAt }: Draft): boolean {
  if (pid === process.pid || Date.parse(writtenAt) < Date.now() - 1000 * uptime()) return false;
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Unsaved boards, a file each, so that they outlast a crash. */
export class Drafts {
  /** Those that an earlier run left, by the path of their file. */
  readonly left = new Map<string, Draft>();
  private ownPath: string | undefined;
  private writing: Promise<void> = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly warn: (text: string) => void,
  ) {
    const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];
    for (const path of names.map((name) => join(folder, name))) this.offer(path);
  }

  keep(contents: DraftContents): void {
    const path = (this.ownPath ??= join(this.folder, `${randomUUID()}.json`));
    const draft: Draft = { version: VERSION, ...contents, writtenAt: new Date().toISOString(), pid: process.pid };
    this.inTurn(() => writeWhole(path, `${JSON.stringify(draft, null, 2)}\n`, { makesFolder: true }));
  }

  /** The work has been saved, or the user has given it up. */
  drop(path: string | undefined = this.ownPath): void {
    if (path === undefined) return;
    if (path === this.ownPath) this.ownPath = undefined;
    this.left.delete(path);
    this.inTurn(() => removeOwn(path));
  }

  /** The work is no longer open, and nobody has given it up. */
  setAside(): void {
    const path = this.ownPath;
    this.ownPath = undefined;
    if (path !== undefined) this.inTurn(() => this.offer(path));
  }

  /** Carries on in a draft that was left. */
  adopt(path: string): void {
    this.left.delete(path);
    this.ownPath = path;
  }

  written(): Promise<void> {
    return this.writing;
  }

  private offer(path: string): void {
    try {
      const draft = draftFile.parse(JSON.parse(readFileSync(path, 'utf8')));
      if (!isInUse(draft)) this.left.set(path, draft);
    } catch {
      this.warn(`${path} holds unsaved work that is damaged or from a newer railbench. It is left as it is.`);
    }
  }

  private inTurn(work: () => void | Promise<void>): void {
    this.writing = this.writing
      .then(work)
      .catch((error: unknown) => this.warn(`Unsaved work will not survive a crash: ${describeFailure(error)}`));
  }
}
