import { CommanderError } from 'commander';
import { InputError } from '../../core/base/input-error';
import { describeSystemError, writeFailure } from '../files/system-error';

export const EXIT_DONE = 0;
/** A command, expectation or comparison failed. */
export const EXIT_FAILED = 1;
/** Bad usage, or input that cannot be read. */
export const EXIT_BAD_INPUT = 2;
/** Any failure of `exec` or `shell` itself, since the other statuses are their command's. */
export const EXIT_EXEC_FAILED = 125;

/** Ends the program with a message and status 1. For bad input, which is status 2, throw an InputError. */
export class Failure extends Error {}

export function printError(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Tells the user why the program ends, and gives its exit status. */
export function reportFailure(error: unknown): number {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_DONE : EXIT_BAD_INPUT;
  if (error instanceof InputError || error instanceof Failure) {
    printError(error.message);
    return error instanceof Failure ? EXIT_FAILED : EXIT_BAD_INPUT;
  }
  const described = describeSystemError(error);
  if (described !== undefined) {
    printError('path' in (error as Error) ? described : `railbench: ${described}`);
    return EXIT_BAD_INPUT;
  }
  if (process.env.RAILBENCH_DEBUG && error instanceof Error) printError(error.stack ?? error.message);
  else printError(`railbench: internal error: ${String(error)}; set RAILBENCH_DEBUG=1 to see where, and report it`);
  return EXIT_FAILED;
}

/** The same, for a subcommand that ends with another program's status. */
export function reportOwnFailure(error: unknown): number {
  return reportFailure(error) === EXIT_DONE ? EXIT_DONE : EXIT_EXEC_FAILED;
}

/** A reader such as `head` may leave before the output ends, and that is no error. */
export function stopQuietlyOnClosedOutput(): void {
  for (const [name, stream] of Object.entries({
    'standard output': process.stdout,
    'standard error': process.stderr,
  })) {
    stream.on('error', (error: NodeJS.ErrnoException) =>
      process.exit(error.code === 'EPIPE' ? process.exitCode : reportFailure(writeFailure(name, error))),
    );
  }
}
