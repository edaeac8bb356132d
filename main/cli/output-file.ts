import { closeSync, mkdirSync, openSync, statSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../../core/sim/input-error';

export function isSameFile(first: string, second: string): boolean {
  const [one, other] = [first, second].map((file) => statSync(file, { throwIfNoEntry: false }));
  return one !== undefined && one.isFile() && one.dev === other?.dev && one.ino === other.ino;
}

/** Makes sure, before any work is done, that a file can be written and is none of the inputs. */
export function prepareOutputFile(file: string, inputs: readonly (string | undefined)[]): void {
  if (inputs.some((input) => input !== undefined && isSameFile(file, input))) {
    throw new InputError(file, 'this file is an input too, and would be lost; name another for the output');
  }
  mkdirSync(path.dirname(file), { recursive: true });
  closeSync(openSync(file, 'a'));
}
