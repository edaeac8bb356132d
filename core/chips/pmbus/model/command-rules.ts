import { lowBytesFirst } from '../../../base/numbers';
import { isReadable, isWritable } from '../../../hardware/registers';
import type { NumberFormat } from '../formats';
import { ALL } from '../codes';
import type { PmbusCommand } from '../command';
import { Operation, VoltageSource, voltageSourceOf } from '../fields';
import type { PageLayout } from '../layout';

/** What the specification says of commands and their data, apart from any chip's state. */

const QUERY_FORMATS = { linear11: 0, linear16: 0, half: 2, direct: 3, vid: 5, 'vid-offset': 5 };
const NOT_A_NUMBER = 7;

/** What may still be written under each bit of WRITE_PROTECT. */
const UNPROTECTED: readonly [mask: number, names: readonly string[]][] = [
  [0x80, ['WRITE_PROTECT']],
  [0x40, ['WRITE_PROTECT', 'OPERATION', 'PAGE']],
  [0x20, ['WRITE_PROTECT', 'OPERATION', 'PAGE', 'ON_OFF_CONFIG', 'VOUT_COMMAND']],
];

export function isProtected({ name }: PmbusCommand, writeProtect: number): boolean {
  return UNPROTECTED.some(([mask, names]) => writeProtect & mask && !names.includes(name));
}

export function isValidData({ name }: PmbusCommand, page: PageLayout, value: number, hasAvsBus = false): boolean {
  if (name === 'OPERATION')
    return hasAvsBus || !(value & Operation.ON) || voltageSourceOf(value) !== VoltageSource.AVSBUS;
  if (name === 'WRITE_PROTECT') return [0x00, 0x20, 0x40, 0x80].includes(value);
  if (name === 'PHASE') return value === ALL || value < (page.spec.phases ?? 1);
  return true;
}

export function queryAnswer(command: PmbusCommand | undefined, format: NumberFormat | undefined): number {
  if (!command) return 0;
  const access = (isWritable(command) ? 0x40 : 0) | (isReadable(command) ? 0x20 : 0);
  return 0x80 | access | ((format ? QUERY_FORMATS[format.kind] : NOT_A_NUMBER) << 2);
}

export function coefficientsAnswer(format: NumberFormat | undefined): number[] | undefined {
  if (format?.kind !== 'direct') return undefined;
  return [...lowBytesFirst(format.m & 0xffff, 2), ...lowBytesFirst(format.b & 0xffff, 2), format.R & 0xff];
}
