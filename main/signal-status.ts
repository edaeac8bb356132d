import { constants } from 'node:os';

/** The exit status that a shell reports for a program which this signal has ended. */
export function statusOfSignal(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}
