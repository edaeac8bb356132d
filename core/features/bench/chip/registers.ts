import type { ChipDefinition } from '../../../hardware/chip-definition';
import { RegisterIndex } from '../../../chips/kit/register-index';
import type { Lookup, Register } from '../../../hardware/registers';
import type { RegisterValue } from '../../../session/console/register-access';
import { formatQuantity } from '../../../decode/describe';
import type { PmbusCommand } from '../../../chips/pmbus/command';
import { formatBytes, hex, range } from '../../../base/numbers';

/** A chip may round a number to its own resolution. */
export const READ_BACK_TOLERANCE = 0.01;

/** Register values by key: `VOUT_COMMAND`, or `page1.VOUT_COMMAND` beyond page 0. */
export type Values = Record<string, RegisterValue>;

/** One register on one page. */
export interface Slot {
  key: string;
  register: Register;
  page: number;
}

type Tabled = Pick<ChipDefinition, 'registers' | 'pages'>;

const NOTHING_KNOWN: Lookup = () => undefined;

export function keyOf({ name, page: own }: Register, page: number): string {
  return own === undefined || page === 0 ? name : `page${page}.${name}`;
}

/** Page by page. What all pages share is on page 0. */
export function slotsOf({ registers, pages = 1 }: Tabled): Slot[] {
  return range(pages).flatMap((page) =>
    registers
      .filter((register) => register.page === 'each' || (register.page ?? 0) === page)
      .map((register) => ({ key: keyOf(register, page), register, page })),
  );
}

/** A plain read of it changes nothing and is no command. */
export function isSafeToRead({ access, bytes, processCall }: PmbusCommand): boolean {
  return bytes !== 0 && !processCall && ['read-only', 'read-write', 'write-one-to-clear'].includes(access);
}

/** It tells how the chip is set up or what it is, unlike a reading, a status or a page number. */
export function isSteady(register: Register): boolean {
  return isSafeToRead(register) && !register.live && register.effect !== 'navigation';
}

export function lookupIn({ registers }: Tabled, values: Values, page: number): Lookup {
  return (address) => {
    const register = RegisterIndex.of(registers).find(address, page);
    const value = register && values[keyOf(register, page)];
    return typeof value === 'number' ? value : undefined;
  };
}

/** Bits that no write can change are the chip's own business, such as a busy flag. */
export function isSame({ access, writableBits }: Register, a: RegisterValue, b: RegisterValue): boolean {
  if (typeof a !== 'number' || typeof b !== 'number') return String(a) === String(b);
  return access === 'read-write' && writableBits !== undefined ? ((a ^ b) & writableBits) === 0 : a === b;
}

export function textOf(bytes: readonly number[]): string | undefined {
  const text = String.fromCharCode(...bytes);
  return /^[ -~]+$/.test(text) ? text : undefined;
}

/** `0x0200 (1 V)`. */
export function showValue(register: Register, value: RegisterValue, lookup: Lookup = NOTHING_KNOWN): string {
  if (typeof value !== 'number') return textOf(value) === undefined ? formatBytes(value) : `"${textOf(value)}"`;
  const quantity = register.decode?.(value, lookup);
  return hex(value, 2 * Number(register.bytes)) + (quantity ? ` (${formatQuantity(quantity)})` : '');
}
