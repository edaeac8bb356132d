import { homedir } from 'node:os';
import { basename, extname, sep } from 'node:path';

/** No shell has seen a path that is typed into the window. */
export function withHomeFolder(path: string): string {
  return ['~', '~/', `~${sep}`].includes(path.slice(0, 2)) ? homedir() + path.slice(1) : path;
}

/**
 * Adds the first of `extensions` to a name that has none. An ending of letters is the user's own choice, and one with
 * digits, as in `rev1.2`, is part of the name.
 */
export function withExtension(path: string, extensions: readonly string[]): string {
  const own = extname(path).slice(1).toLowerCase();
  const [wanted] = extensions.filter((extension) => extension !== '*');
  if (wanted === undefined || extensions.includes(own) || /^[a-z]+$/.test(own)) return path;
  return `${path}${basename(path).endsWith('.') ? '' : '.'}${wanted}`;
}
