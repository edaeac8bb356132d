import { errno } from '../base/errno';
import { atOnce, type Task } from '../base/task';

/** A file. Its text is whole, final newline included; a binary file has one character for each byte. */
export interface SysfsFile {
  readonly kind: 'file';
  readonly mode: number;
  /** Only a binary file has one; the rest claim a page. */
  readonly sizeBytes?: number;
  /** What it always holds, if it never changes. */
  readonly fixedText?: string;
  read?(): Task<string>;
  /** A read that gives the number itself. Making text of it and parsing that costs a poller a twentieth of its time. */
  readInteger?(): Task<number>;
  write?(text: string): Task;
  /** For a memory, of which a program may want a few bytes. The range is within its size. */
  readPart?(offset: number, countBytes: number): Task<string>;
  writePart?(offset: number, text: string): Task;
}

export interface SysfsLink {
  readonly kind: 'link';
  readonly target: SysfsDirectory;
}

export type SysfsNode = SysfsDirectory | SysfsFile | SysfsLink;

export function textFile(text: string | (() => string), mode: number = 0o444): SysfsFile {
  return { kind: 'file', mode, read: () => atOnce(text) };
}

export function writeOnlyFile(write: (text: string) => Task): SysfsFile {
  return { kind: 'file', mode: 0o200, write };
}

export class SysfsDirectory {
  readonly kind = 'directory';
  readonly entries = new Map<string, SysfsNode>();
  readonly path: string;

  constructor(
    readonly name: string = '',
    readonly parent?: SysfsDirectory,
  ) {
    this.path = parent ? `${parent.parent ? parent.path : ''}/${name}` : '/';
  }

  /** The directory at a relative path, made if it is not there. */
  directory(path: string): SysfsDirectory {
    return path.split('/').reduce<SysfsDirectory>((parent, name) => {
      const existing = parent.entries.get(name);
      if (existing?.kind === 'directory') return existing;
      const made = new SysfsDirectory(name, parent);
      parent.entries.set(name, made);
      return made;
    }, this);
  }

  /** Adds an entry, and gives the function that takes it away. */
  add(name: string, node: SysfsNode): () => void {
    this.entries.set(name, node);
    return () => void this.entries.delete(name);
  }

  link(name: string, target: SysfsDirectory): () => void {
    return this.add(name, { kind: 'link', target });
  }

  remove(): void {
    this.parent?.entries.delete(this.name);
  }

  /** What `readlink` prints for a link in this directory. As in Linux, it always ends in the target's name. */
  linkText({ target }: SysfsLink): string {
    if (target === this) return '.';
    const from = this.path.split('/');
    const to = target.path.split('/');
    let shared = 0;
    while (shared < to.length - 1 && from[shared] === to[shared]) shared++;
    return '../'.repeat(from.length - shared) + to.slice(shared).join('/');
  }

  /** The node at a path, through links; a link at its end is followed unless `keepLastLink`. Throws an Errno. */
  resolve(path: string, keepLastLink: boolean = false): SysfsNode {
    let node: SysfsNode = path.startsWith('/') ? this.root : this;
    for (const name of path.split('/')) {
      const directory: SysfsNode = node.kind === 'link' ? node.target : node;
      if (directory.kind !== 'directory') throw errno('ENOTDIR');
      const next: SysfsNode | undefined =
        name === '' || name === '.'
          ? directory
          : name === '..'
            ? (directory.parent ?? directory)
            : directory.entries.get(name);
      if (!next) throw errno('ENOENT');
      node = next;
    }
    return node.kind === 'link' && !keepLastLink ? node.target : node;
  }

  private get root(): SysfsDirectory {
    return this.parent?.root ?? this;
  }
}

/** Sysfs holds even root to a file's mode. */
function requireReadable(node: SysfsNode): asserts node is SysfsFile & Required<Pick<SysfsFile, 'read'>> {
  if (node.kind !== 'file') throw errno('EISDIR');
  if (!node.read || !(node.mode & 0o444)) throw errno('EACCES');
}

/** Reads a node as `cat` would, as root. */
export function readFile(node: SysfsNode): Task<string> {
  requireReadable(node);
  return node.read();
}

function* integerIn(reading: Task<string>): Task<number> {
  return parseInt(yield* reading, 10);
}

/** The same, for the decimal number that its text begins with. */
export function readInteger(node: SysfsNode): Task<number> {
  requireReadable(node);
  return node.readInteger?.() ?? integerIn(node.read());
}

/** Some bytes of a binary file, as far as it has them. */
export function* readPart(node: SysfsNode, offset: number, countBytes: number): Task<string> {
  requireReadable(node);
  if (!node.readPart) return (yield* node.read()).slice(offset, offset + countBytes);
  return yield* node.readPart(offset, Math.max(0, Math.min(countBytes, (node.sizeBytes ?? 0) - offset)));
}

function requireWritable(node: SysfsNode): asserts node is SysfsFile & Required<Pick<SysfsFile, 'write'>> {
  if (node.kind !== 'file') throw errno('EISDIR');
  if (!node.write || !(node.mode & 0o222)) throw errno('EACCES');
}

export function writeFile(node: SysfsNode, text: string): Task {
  requireWritable(node);
  return node.write(text);
}

/** Writes into a memory. All of the text must fit. */
export function writePart(node: SysfsNode, offset: number, text: string): Task {
  requireWritable(node);
  if (!node.writePart) throw errno('EINVAL');
  if (offset + text.length > (node.sizeBytes ?? 0)) throw errno('EFBIG');
  return node.writePart(offset, text);
}
