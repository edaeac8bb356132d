import { ClosureTask } from '../base/closure-task';
import { atOnce, type Task } from '../base/task';
import type { Client } from './client';
import { parseLong, type NumberParser } from './parse-number';
import type { SysfsFile } from './sysfs';

export type AttributeValue = number | bigint | string;

/** One value that a driver shows. The core makes its file: the newline, the parsing, the mode and the device's lock. */
export interface Attribute {
  read?(): Task<AttributeValue>;
  write?(value: number): Task;
  /** In place of `write` and `parse`, for a driver that goes to the chip before it looks at the text. */
  writeText?(text: string): Task;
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
  return { read: () => atOnce(value) };
}

/** Lets the trace tell which file a task's transfers were for. */
function* onBehalfOf<T>(file: SysfsFile, { origin }: Client, task: Task<T>): Task<T> {
  origin.file = file;
  try {
    return yield* task;
  } finally {
    origin.file = undefined;
  }
}

function lineOf(value?: AttributeValue): string {
  return value === undefined ? '' : `${value}\n`;
}

/** Adding 0 turns -0 into the 0 that its text would be. */
function integerOf(value?: AttributeValue): number {
  return typeof value === 'number' ? Math.trunc(value) + 0 : parseInt(lineOf(value), 10);
}

class AttributeFile implements SysfsFile {
  readonly kind = 'file';
  private readonly givenMode: NonNullable<Attribute['mode']>;

  constructor(
    private readonly attribute: Attribute,
    private readonly client: Client,
  ) {
    this.givenMode =
      attribute.mode ?? (attribute.read ? 0o444 : 0) | (attribute.write || attribute.writeText ? 0o200 : 0);
  }

  get mode(): number {
    return typeof this.givenMode === 'function' ? this.givenMode() : this.givenMode;
  }

  read(): Task<string> {
    return this.readAs(lineOf);
  }

  readInteger(): Task<number> {
    return this.readAs(integerOf);
  }

  *write(text: string): Task {
    const { attribute, client } = this;
    const write =
      attribute.writeText?.bind(attribute, text) ??
      attribute.write?.bind(attribute, (attribute.parse ?? parseLong)(text, client.wordBits));
    if (write) yield* onBehalfOf(this, client, client.lock.during(client.changing(write)));
  }

  private *readAs<T>(show: (value?: AttributeValue) => T): Task<T> {
    const { attribute } = this;
    const { lock, origin } = this.client;
    if (!lock.tryAcquire()) yield lock;
    origin.file = this;
    try {
      return show(attribute.read && (yield* new ClosureTask(attribute.read())));
    } finally {
      origin.file = undefined;
      lock.release();
    }
  }
}

function driverFile(file: SysfsFile, client: Client): SysfsFile {
  const shown = Object.create(file) as SysfsFile;
  const reading = (task: Task<string>): Task<string> => onBehalfOf(shown, client, task);
  const writing = (write: () => Task): Task => onBehalfOf(shown, client, client.changing(write));
  const { read, readPart, write, writePart } = file;
  if (read) shown.read = () => reading(read.call(file));
  if (readPart) shown.readPart = (...args) => reading(readPart.apply(file, args));
  if (write) shown.write = (text) => writing(() => write.call(file, text));
  if (writePart) shown.writePart = (...args) => writing(() => writePart.apply(file, args));
  return shown;
}

export function makeFiles(files: Files, client: Client): [name: string, file: SysfsFile][] {
  return Object.entries(files).flatMap(([name, entry]): [string, SysfsFile][] =>
    entry ? [[name, 'kind' in entry ? driverFile(entry, client) : new AttributeFile(entry, client)]] : [],
  );
}
