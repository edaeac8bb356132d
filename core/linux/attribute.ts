import type { Lock } from '../sim/lock';
import type { Task } from '../sim/task';
import { parseLong, type NumberParser } from './parse-number';
import type { SysfsFile } from './sysfs';

export type AttributeValue = number | bigint | string;

/** One value that a driver shows. The core makes its file: the newline, the parsing, the mode and the device's lock. */
export interface Attribute {
  read?(): Task<AttributeValue>;
  write?(value: number): Task;
  /** A signed decimal long, if left out. */
  parse?: NumberParser;
  /** Only where it is not the obvious one (0444, 0644 or 0200), or changes while the driver runs. */
  mode?: number | (() => number);
}

/** `false` or undefined hides an entry, so that visibility reads as `hasAlarm && {...}`. */
export type Visible<T> = T | false | undefined;

/** Files by name. A `SysfsFile` is for what is not one number: binary data, or text that is written. */
export type Files = Record<string, Visible<Attribute | SysfsFile>>;

/** A read-only attribute that needs no transfer. */
export function constant(value: AttributeValue | (() => AttributeValue)): Attribute {
  return {
    *read() {
      return typeof value === 'function' ? value() : value;
    },
  };
}

class AttributeFile implements SysfsFile {
  readonly kind = 'file';

  constructor(
    private readonly attribute: Attribute,
    private readonly lock: Lock,
  ) {}

  get mode(): number {
    const { mode, read, write } = this.attribute;
    if (mode !== undefined) return typeof mode === 'function' ? mode() : mode;
    return (read ? 0o444 : 0) | (write ? 0o200 : 0);
  }

  *read(): Task<string> {
    const { attribute, lock } = this;
    if (!lock.tryAcquire()) yield lock;
    try {
      return attribute.read ? `${yield* attribute.read()}\n` : '';
    } finally {
      lock.release();
    }
  }

  *write(text: string): Task {
    const { attribute, lock } = this;
    const value = (attribute.parse ?? parseLong)(text);
    if (attribute.write) yield* lock.during(attribute.write(value));
  }
}

export function makeFiles(files: Files, lock: Lock): [name: string, file: SysfsFile][] {
  return Object.entries(files).flatMap(([name, entry]): [string, SysfsFile][] =>
    entry ? [[name, 'kind' in entry ? entry : new AttributeFile(entry, lock)]] : [],
  );
}
