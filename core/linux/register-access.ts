import { Errno } from '../base/errno';
import { attempt, mapped, type Task } from '../base/task';
import type { Attribute } from './attribute';

export interface RegisterAccess {
  read(address: number): Task<number>;
  write(address: number, value: number): Task;
}

export type RegisterAttribute = (
  address: number,
  show: (raw: number) => number,
  store?: (value: number) => number,
) => Attribute;

/** Makes attributes that are each one register, converted by `show` and, if they can be written, by `store`. */
export function registerAttributes(registers: RegisterAccess): RegisterAttribute {
  return (address, show, store) => ({
    read: () => mapped(registers.read(address), show),
    write: store && ((value) => registers.write(address, store(value))),
  });
}

/** A read in a driver that never looks for failure: the negative error number takes the value's place, cut to `bits`. */
export function* unchecked(read: Task<number>, bits: 8 | 16): Task<number> {
  const value = yield* attempt(read);
  return value instanceof Errno ? -value.number & (2 ** bits - 1) : value;
}

/** A row of a driver's set-up: a whole value, or bits to change in what the register holds. */
export type Setting =
  { address: number; value: number } | { address: number; sets?: number; clears?: number; skipsIfSame?: boolean };

export function* applySettings(registers: RegisterAccess, settings: readonly Setting[]): Task {
  for (const setting of settings) {
    if ('value' in setting) {
      yield* registers.write(setting.address, setting.value);
      continue;
    }
    const { address, sets = 0, clears = 0, skipsIfSame } = setting;
    const old = yield* registers.read(address);
    const value = (old & ~clears) | sets;
    if (value !== old || !skipsIfSame) yield* registers.write(address, value);
  }
}
