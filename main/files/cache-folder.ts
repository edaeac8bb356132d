import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** Where railbench keeps one kind of thing that it can make again. */
export function userCacheFolder(kind: string): string {
  return resolve(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'railbench', kind);
}
