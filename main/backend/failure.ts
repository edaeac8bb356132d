import { Errno } from '../../core/base/errno';
import { InputError } from '../../core/base/input-error';
import { describeSystemError } from '../files/system-error';
import type { InputFault } from './protocol';

/** The backend will not do what was asked. The message says why, and what to do instead. */
export class Refusal extends Error {}

/** The user was asked, and cancelled. A window has nothing to say about it. */
export class Declined extends Refusal {
  constructor() {
    super('Cancelled; nothing was changed.');
  }
}

/** What to tell the user. A fault of our own also goes to standard error, with its stack, for a bug report. */
export function describeFailure(error: unknown): string {
  if (error instanceof InputError || error instanceof Errno || error instanceof Refusal) return error.message;
  if (error instanceof Error && 'syscall' in error) return describeSystemError(error) ?? error.message;
  console.error(error);
  return `railbench itself failed: ${error instanceof Error ? error.message : String(error)}`;
}

export function inputFaultOf(error: unknown): InputFault | undefined {
  if (!(error instanceof InputError)) return undefined;
  const { file, line, column, reason } = error;
  return { file, line, column, reason };
}
