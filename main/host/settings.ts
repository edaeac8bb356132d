import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { z } from 'zod';

const VERSION = 1;
const MOST_RECENT_FILES = 10;
const SAVE_DELAY_MS = 300;

const settingsFile = z.looseObject({
  version: z.literal(VERSION),
  recentFiles: z.array(z.string()).default([]),
  preferences: z.record(z.string(), z.unknown()).default({}),
});

/** Where railbench keeps what is the user's own. The app and `serve` share it. */
export function configFolder(): string {
  const { RAILBENCH_CONFIG_DIR, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (RAILBENCH_CONFIG_DIR) return RAILBENCH_CONFIG_DIR;
  if (process.platform === 'win32' && APPDATA) return join(APPDATA, 'railbench');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'railbench');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'railbench');
}

/** Recent files and preferences. Trouble with the file is reported, and never stops the app. */
export class Settings {
  private data = settingsFile.parse({ version: VERSION });
  private mayWrite = true;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly path: string,
    private readonly warn: (text: string) => void,
  ) {
    this.load();
  }

  get recentFiles(): readonly string[] {
    return this.data.recentFiles;
  }

  get preferences(): Readonly<Record<string, unknown>> {
    return this.data.preferences;
  }

  setPreference(key: string, value: unknown): void {
    this.data.preferences = { ...this.data.preferences, [key]: value };
    this.saveSoon();
  }

  rememberFile(path: string): void {
    this.data.recentFiles = [...new Set([path, ...this.data.recentFiles])].slice(0, MOST_RECENT_FILES);
    this.saveSoon();
  }

  forgetFiles(): void {
    this.data.recentFiles = [];
    this.saveSoon();
  }

  /** Writes now what is waiting to be written. */
  flush(): void {
    if (!this.timer) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    const draft = `${this.path}.${process.pid}.tmp`;
    try {
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(draft, `${JSON.stringify(this.data, null, 2)}\n`);
      renameSync(draft, this.path);
    } catch (error) {
      this.leaveAlone(`cannot be written (${(error as NodeJS.ErrnoException).code})`);
    }
  }

  private saveSoon(): void {
    if (this.mayWrite) this.timer ??= setTimeout(() => this.flush(), SAVE_DELAY_MS);
  }

  private load(): void {
    try {
      const stored = JSON.parse(readFileSync(this.path, 'utf8').replace(/^\uFEFF/, '')) as { version: number };
      if (stored.version > VERSION) this.leaveAlone('is from a newer railbench');
      else this.data = settingsFile.parse(stored);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return;
      this.leaveAlone('cannot be read as settings; mend or delete it');
    }
  }

  private leaveAlone(reason: string): void {
    this.mayWrite = false;
    this.warn(`${this.path} ${reason}. The layout and recent files will not be remembered.`);
  }
}
