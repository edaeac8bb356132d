import { getSystemErrorMap } from 'node:util';
import { InputError } from '../../core/base/input-error';

/** What the system says of a failed call, such as "permission denied". Undefined for any other error. */
export function systemReason(error: unknown): string | undefined {
  const { errno, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  return errno === undefined || syscall === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
}

/** The same with what it was done to: `/tmp/a: permission denied`. A call on an open file needs `readFailure` or `writeFailure`. */
export function describeSystemError(error: unknown): string | undefined {
  const reason = systemReason(error);
  if (reason === undefined) return undefined;
  const { path, dest, syscall, message } = error as NodeJS.ErrnoException & { dest?: string };
  // Of a link, `path` is only its text.
  const subject = syscall === 'symlink' ? dest : [path, dest].filter(Boolean).join(' to ');
  return subject ? `${subject}: ${reason}` : message;
}

export function readFailure(path: string, error: unknown): unknown {
  const reason = systemReason(error);
  return reason === undefined ? error : new InputError(path, `cannot be read: ${reason}`);
}

export class WriteFailure extends InputError {
  constructor(
    path: string,
    readonly systemReason: string,
  ) {
    super(path, `cannot be written: ${systemReason}`);
  }
}

export function writeFailure(path: string, error: unknown): unknown {
  const reason = systemReason(error);
  if (reason === undefined) return error;
  return new WriteFailure(
    path,
    (error as NodeJS.ErrnoException).code === 'ENOENT' ? 'there is no such folder' : reason,
  );
}

/** Does `work`, and names `path` if the system refuses any of it. */
export function writingTo<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw writeFailure(path, error);
  }
}
