import { Errno } from './errno';

/** Something that a task queues for. It calls `wake` when the task's turn has come. */
export interface Gate {
  enqueue(wake: () => void): void;
}

/** A request to real hardware. Its answer is plain data, so that a recording can keep it. */
export class HardwareCall<T = unknown> {
  constructor(
    readonly label: string,
    readonly call: () => Promise<T>,
  ) {}
}

/** What a task can wait for. A number is a delay in nanoseconds. */
export type Wait = number | Gate | HardwareCall;

/** Work that takes virtual time. It fails by throwing an Errno, and does nothing unless run with `yield*`. */
export type Task<T = void> = Generator<Wait, T, unknown>;

export function* delay(durationNs: number): Task {
  yield durationNs;
}

/** A value, or what a function gives when the task runs. */
export function* atOnce<T extends string | number | bigint>(value: T | (() => T)): Task<T> {
  return typeof value === 'function' ? value() : value;
}

export function* mapped<T, U>(task: Task<T>, convert: (result: T) => U): Task<U> {
  return convert(yield* task);
}

/** Waits for real hardware. The virtual clock stands still meanwhile. */
export function* outside<T>(label: string, call: () => Promise<T>): Task<T> {
  return (yield new HardwareCall(label, call)) as T;
}

/** Runs a task whose failure the caller handles: the Errno comes back as a value. */
export function* attempt<T>(task: Task<T>): Task<T | Errno> {
  try {
    return yield* task;
  } catch (error) {
    if (error instanceof Errno) return error;
    throw error;
  }
}

export function* orElse<T, F>(task: Task<T>, fallback: F): Task<T | F> {
  const result = yield* attempt(task);
  return result instanceof Errno ? fallback : result;
}
