import type { SysfsDirectory, SysfsNode } from '../../linux/sysfs';
import { Errno, errno } from '../../base/errno';
import { didYouMean } from '../../base/suggest';
import { NULL_DEVICE } from './pipeline';
import { hasWildcard, nameMatcher } from './wildcards';
import type { Word } from './words';

/** Linux's PATH_MAX. */
const LONGEST_PATH = 4096;
/** For all wildcards of one command. The links of sysfs run in circles, so each star can multiply the paths. */
const MOST_NAMES_TRIED = 2_000_000;
const MOST_PATHS = 250_000;
const MOST_PATH_CHARACTERS = 32 * 2 ** 20;

function tooManyMatches(pattern: string, limit: string): Errno {
  return new Errno('E2BIG', `${pattern}: the wildcards pass the limit of ${limit}; use fewer, or name a folder`);
}

/** What the wildcards of one command have cost so far. */
interface Expense {
  namesTried: number;
  paths: number;
  characters: number;
}

const NO_EXPENSE: Readonly<Expense> = { namesTried: 0, paths: 0, characters: 0 };

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

function entryOf(directory: SysfsDirectory, name: string): SysfsNode | undefined {
  if (name === '..') return directory.parent ?? directory;
  return name === '' || name === '.' ? directory : directory.entries.get(name);
}

export function sortedNames(directory: SysfsDirectory): string[] {
  return [...directory.entries.keys()].sort();
}

/** The console's place in the simulated file system. */
export class Paths {
  /** As `pwd` prints it: the links that led here are still in it. */
  workingPath = '/';
  /** Where `cd -` goes. */
  previousPath: string | undefined;

  constructor(private readonly root: SysfsDirectory) {}

  /** Throws an Errno. */
  resolve(path: string, keepLastLink: boolean = false): SysfsNode {
    if (path === '') throw new Errno('ENOENT');
    return this.root.resolve(path.startsWith('/') ? path : `${this.workingPath}/${path}`, keepLastLink);
  }

  find(path: string, keepLastLink: boolean = false): SysfsNode | undefined {
    try {
      return this.resolve(path, keepLastLink);
    } catch (error) {
      if (error instanceof Errno) return undefined;
      throw error;
    }
  }

  /** The directory at a path, of which the empty one is the working directory. */
  findDirectory(path: string): SysfsDirectory | undefined {
    const node = this.find(path || '.');
    return node?.kind === 'directory' ? node : undefined;
  }

  /** The directory that would hold the last name of a path. */
  findParent(path: string): SysfsDirectory | undefined {
    return this.findDirectory(path.slice(0, path.lastIndexOf('/') + 1));
  }

  /** `; did you mean ...?` for a path whose last name is not there. */
  hintFor(path: string): string {
    return didYouMean(path.slice(path.lastIndexOf('/') + 1), this.findParent(path)?.entries.keys() ?? []);
  }

  /** Undefined for /dev/null. Throws an Errno. */
  openForWriting(path: string): SysfsNode | undefined {
    if (path === NULL_DEVICE) return undefined;
    const node = this.find(path);
    if (node?.kind === 'file' && node.mode & 0o222) return node;
    // Nobody can make a file in sysfs, so a missing name in a real directory is "Permission denied" there too.
    const code = node?.kind === 'directory' ? 'EISDIR' : this.findParent(path) ? 'EACCES' : 'ENOENT';
    const hint = code === 'EACCES' ? ` (${node ? 'it is read-only' : `no such file${this.hintFor(path)}`})` : '';
    const reason = errno(code).message + hint;
    throw new Errno(code, `${path}: ${reason}`, reason);
  }

  /** As in a shell, `..` undoes the step before it, even a step through a link. */
  changeDirectory(path: string): void {
    const names: string[] = [];
    for (const name of (path.startsWith('/') ? path : `${this.workingPath}/${path}`).split('/')) {
      if (name === '..') names.pop();
      else if (name !== '' && name !== '.') names.push(name);
    }
    const logical = `/${names.join('/')}`;
    const node = this.find(logical) ?? this.resolve(path);
    if (node.kind !== 'directory') throw new Errno('ENOTDIR');
    this.previousPath = this.workingPath;
    this.workingPath = this.find(logical) ? logical : node.path;
  }

  /** A command's arguments, with each wildcard's matches in order. One that matches nothing stays as it is. */
  expand(words: readonly Word[]): string[] {
    const expense = { ...NO_EXPENSE };
    return words.flatMap(({ text, pattern }) => {
      const matches = pattern === undefined ? [] : this.glob(pattern, expense);
      return matches.length > 0 ? matches : [text];
    });
  }

  /** The paths that a pattern matches, in order. Throws an Errno past the limits. */
  glob(pattern: string, expense: Expense = { ...NO_EXPENSE }): string[] {
    // A quoted character takes two in a pattern.
    if (pattern.length > 2 * LONGEST_PATH) return [];
    const parts = pattern
      .split('/')
      .map((part) => (hasWildcard(part) ? nameMatcher(part) : part.replace(/\\(.)/gs, '$1')));
    const matches: string[] = [];
    const descend = (directory: SysfsDirectory, prefix: string, depth: number): void => {
      const part = parts[depth];
      for (const name of typeof part === 'string' ? [part] : directory.entries.keys()) {
        if (++expense.namesTried > MOST_NAMES_TRIED) throw tooManyMatches(pattern, '2 million names tried');
        const node = (typeof part === 'string' || part(name)) && entryOf(directory, name);
        if (!node) continue;
        if (depth < parts.length - 1) {
          const target = node.kind === 'link' ? node.target : node;
          if (target.kind === 'directory') descend(target, `${prefix}${name}/`, depth + 1);
          continue;
        }
        matches.push(prefix + name);
        if (++expense.paths > MOST_PATHS) throw tooManyMatches(pattern, '250,000 paths');
        if ((expense.characters += prefix.length + name.length) > MOST_PATH_CHARACTERS)
          throw tooManyMatches(pattern, '32 MiB of paths');
      }
    };
    const start = this.findDirectory(pattern.startsWith('/') ? '/' : '');
    if (start) descend(start, '', 0);
    return matches.sort();
  }
}
