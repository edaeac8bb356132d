import { hexDigits, range } from '../../../base/numbers';
import type { Command } from '../command';
import { failIfAny } from '../failure';
import { integerArgument, parseOptions, refuse } from '../options';
import { readFiles } from '../read-files';

const ROW_BYTES = 16;

function canonicalRow(row: string): string {
  const cells = range(ROW_BYTES).map((index) => (index < row.length ? hexDigits(row.charCodeAt(index) & 0xff) : '  '));
  return `  ${cells.slice(0, 8).join(' ')}  ${cells.slice(8).join(' ')}  |${row.replace(/[^ -~]/g, '.')}|`;
}

function wordRow(row: string): string {
  const byteAt = (index: number): string => hexDigits(row.charCodeAt(index) & 0xff);
  const words = range(ROW_BYTES / 2).map((word) =>
    2 * word < row.length ? byteAt(2 * word + 1) + byteAt(2 * word) : '    ',
  );
  return ` ${words.join(' ')}`;
}

const CHARACTER_NAMES: Record<number, string | undefined> = {
  0: '0',
  7: 'a',
  8: 'b',
  9: 't',
  10: 'n',
  11: 'v',
  12: 'f',
  13: 'r',
};

function characterCell(byte: number): string {
  if (byte >= 0x20 && byte < 0x7f) return String.fromCharCode(byte);
  return CHARACTER_NAMES[byte] ? `\\${CHARACTER_NAMES[byte]}` : byte.toString(8).padStart(3, '0');
}

/** A row of cells of one or two bytes, the low one first, each in four columns a byte. */
function cellRow(cellBytes: 1 | 2, show: (value: number) => string): (row: string) => string {
  return (row) => {
    const byteAt = (index: number): number => row.charCodeAt(index) & 0xff;
    const cells = range(Math.ceil(row.length / cellBytes)).map((cell) =>
      show(cellBytes === 1 ? byteAt(cell) : byteAt(2 * cell) | (byteAt(2 * cell + 1) << 8)).padStart(4 * cellBytes),
    );
    return cells.join('').padEnd(4 * ROW_BYTES);
  };
}

const FORMATS: Record<string, ((row: string) => string) | undefined> = {
  C: canonicalRow,
  b: cellRow(1, (byte) => byte.toString(8).padStart(3, '0')),
  c: cellRow(1, characterCell),
  d: cellRow(2, (word) => String(word).padStart(5, '0')),
  x: cellRow(2, (word) => hexDigits(word, 4)),
};

export const hexdump: Command = {
  name: 'hexdump',
  usage: '[-C | -b | -c | -d | -x] [-v] [-s OFFSET] [-n LENGTH] [FILE...]',
  summary: "Prints a file's bytes, as of an EEPROM",
  traits: { looks: true },
  takesPaths: true,
  *run(context, args) {
    const { flags, values, operands } = parseOptions(hexdump, args, { letters: 'Cbcdxvs:n:' });
    const [style = '', ...otherStyles] = new Set(flags.match(/[Cbcdx]/g));
    if (otherStyles.length > 0) throw refuse(hexdump, 'hexdump: choose one format');
    const count = (text: string): number =>
      integerArgument(hexdump, text, [0, Infinity], `hexdump: bad number ${text}`);
    const start = count(values.s ?? '0');
    const end = values.n === undefined ? undefined : start + count(values.n);
    let whole = '';
    const failures = yield* readFiles(hexdump, context, operands, (text) => void (whole += text));
    const data = whole.slice(start, end);
    const [format, offsetDigits] = [FORMATS[style] ?? wordRow, style === 'C' ? 8 : 7];
    let previous: string | undefined;
    let isRepeating = false;
    for (let offset = 0; offset < data.length; offset += ROW_BYTES) {
      const row = data.slice(offset, offset + ROW_BYTES);
      const isRepeat: boolean = row === previous && !flags.includes('v');
      if (!isRepeat) context.print(`${hexDigits(start + offset, offsetDigits)}${format(row)}\n`);
      else if (!isRepeating) context.print('*\n');
      [previous, isRepeating] = [row, isRepeat];
    }
    if (data !== '') context.print(`${hexDigits(start + data.length, offsetDigits)}\n`);
    failIfAny(failures);
  },
};
