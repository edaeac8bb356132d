import { SMBUS_BLOCK_MAX_BYTES } from '../../../hardware/message';
import { Smbus } from '../../../hardware/smbus';
import { Errno } from '../../../base/errno';
import { hex } from '../../../base/numbers';
import { attempt, type Task } from '../../../base/task';
import { usageError } from '../arguments';
import type { Command } from '../command';
import { saying } from '../failure';
import * as dev from '../i2c-dev';
import { integerArgument, parseInteger, parseOptions, refuse } from '../options';

const OPTIONS = dev.toolOptions('farm:');

/** Splits what follows the data address into the values and the mode, which may be left out. */
function valuesAndMode(words: readonly string[]): { texts: readonly string[]; mode: string } {
  if (words.length === 0) return { texts: [], mode: 'c' };
  const last = words[words.length - 1];
  if (words.length === 1) return /^cp?$/.test(last) ? { texts: [], mode: last } : { texts: words, mode: 'b' };
  if (!/^[bwsi]p?$/.test(last)) throw refuse(i2cset, `Error: Invalid mode '${last}'!`);
  if (last === 'ip') throw refuse(i2cset, 'Error: PEC not supported for I2C block writes!');
  if (words.length - 1 > (isBlock(last) ? SMBUS_BLOCK_MAX_BYTES : 1))
    throw refuse(i2cset, 'Error: Too many arguments!');
  return { texts: words.slice(0, -1), mode: last };
}

function isBlock(mode: string): boolean {
  return mode[0] === 's' || mode[0] === 'i';
}

function dataArgument(text: string, mode: string, name: string, lowest: number): number {
  if (!(parseInteger(text) >= lowest)) throw refuse(i2cset, `Error: ${name} invalid!`);
  return integerArgument(i2cset, text, [lowest, mode[0] === 'w' ? 0xffff : 0xff], `Error: ${name} out of range!`);
}

function read(bus: Smbus, mode: string, register: number): Task<number> {
  return mode[0] === 'c' ? bus.receiveByte() : mode[0] === 'w' ? bus.readWord(register) : bus.readByte(register);
}

function write(bus: Smbus, mode: string, register: number, values: readonly number[]): Task {
  if (isBlock(mode)) return mode[0] === 's' ? bus.writeBlock(register, values) : bus.writeI2cBlock(register, values);
  if (mode[0] === 'c') return bus.sendByte(values[0]);
  return mode[0] === 'w' ? bus.writeWord(register, values[0]) : bus.writeByte(register, values[0]);
}

function readbackReport(written: number, found: number | Errno, digits: number): string {
  if (found instanceof Errno) return 'Warning - readback failed';
  if (found === written) return `Value ${hex(written, digits)} written, readback matched`;
  return `Warning - data mismatch - wrote ${hex(written, digits)}, read back ${hex(found, digits)}`;
}

export const i2cset: Command = {
  name: 'i2cset',
  usage: '[-f] [-y] [-m MASK] [-r] [-a] I2CBUS CHIP-ADDRESS DATA-ADDRESS [VALUE...] [c|b|w|i|s[p]]',
  summary: 'Writes a byte, a word or a block to a chip',
  expandsBraces: () => true,
  complete: dev.completeBusAndAddress,
  *run({ session, print, warn }, args) {
    const { flags, values: options, operands } = parseOptions(i2cset, args, OPTIONS);
    if (operands.length < 3) throw usageError(i2cset);
    const adapter = dev.busArgument(i2cset, session, operands[0]);
    const bus = new Smbus(adapter, dev.addressArgument(i2cset, adapter, operands[1], flags, warn));
    const register = integerArgument(i2cset, operands[2], dev.BYTE_RANGE, 'Error: Data address invalid!');
    const { texts, mode } = valuesAndMode(operands.slice(3));
    if (options.m !== undefined && isBlock(mode)) throw refuse(i2cset, 'Error: Mask not supported for block writes!');
    const values = mode[0] === 'c' ? [register] : texts.map((text) => dataArgument(text, mode, 'Data value', 0));
    const mask = options.m === undefined ? undefined : dataArgument(options.m, mode, 'Data value mask', 1);
    dev.claimAddress(adapter, bus.address, flags);
    if (mask !== undefined) {
      const old = yield* saying('Error: Failed to read old value', read(bus, mode, register));
      values[0] = (values[0] & mask) | (old & ~mask);
    }
    // The real tool uses PEC for the write alone.
    bus.pec = mode[1] === 'p';
    yield* saying('Error: Write failed', write(bus, mode, register, values));
    bus.pec = false;
    if (!flags.includes('r') || isBlock(mode)) return;
    print(`${readbackReport(values[0], yield* attempt(read(bus, mode, register)), mode[0] === 'w' ? 4 : 2)}\n`);
  },
};
