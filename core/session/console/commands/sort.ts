import type { Command } from '../command';
import { failIfAny } from '../failure';
import { parseOptions, refuse } from '../options';
import { readLines } from '../read-files';
import { byCodes, byVersion, type Order } from '../text-order';

const KEY = /^([1-9]\d*)([bfnrV]*)(?:,([1-9]\d*)([bfnrV]*))?$/;
/** Without -t, a field has the blanks in front of it. */
const BLANK_FIELDS = /[ \t]*[^ \t]+|[ \t]+/g;

function numberIn(text: string): number {
  return Number(/^[ \t]*-?\d*\.?\d*/.exec(text)?.[0]) || 0;
}

function orderBy(letters: string, keyOf: (line: string) => string): Order {
  const compare: Order = letters.includes('n')
    ? (a, b) => numberIn(a) - numberIn(b)
    : letters.includes('V')
      ? byVersion
      : byCodes;
  const prepared = (line: string): string => {
    const key = letters.includes('b') ? keyOf(line).trimStart() : keyOf(line);
    return letters.includes('f') ? key.toUpperCase() : key;
  };
  return (a, b) => compare(prepared(a), prepared(b)) * (letters.includes('r') ? -1 : 1);
}

/** A key with letters of its own takes none of the options. */
function keyArgument(text: string, flags: string, separator: string | undefined): Order {
  const [, first, firstLetters, last, lastLetters = ''] = KEY.exec(text) ?? [];
  if (!first) throw refuse(sort, `sort: "${text}" is not a key; give whole fields, as in 2 or 2,2n`);
  return orderBy(firstLetters + lastLetters || flags, (line) => {
    const fields = separator ? line.split(separator) : (line.match(BLANK_FIELDS) ?? []);
    return fields.slice(Number(first) - 1, Number(last ?? Infinity)).join(separator ?? '');
  });
}

export const sort: Command = {
  name: 'sort',
  usage: '[-bfnrsuV] [-t CHARACTER] [-k FIELD[,FIELD]]... [FILE...]',
  summary: 'Sorts lines; -n by their number, and -V with hwmon2 before hwmon10',
  traits: { looks: true },
  takesPaths: true,
  *run(context, args) {
    const long = { 'numeric-sort': 'n', reverse: 'r', unique: 'u', 'version-sort': 'V', key: 'k' };
    const { flags, values, operands } = parseOptions(sort, args, { letters: 'bfnrsuVt:k:', long, repeatable: 'k' });
    if (values.t !== undefined && values.t.length !== 1) throw refuse(sort, 'sort: -t takes one character');
    const orders = (values.k ?? '1').split('\n').map((key) => keyArgument(key, flags, values.t));
    if (!/[su]/.test(flags)) orders.push(orderBy(flags.includes('r') ? 'r' : '', (line) => line));
    const compare: Order = (a, b) => orders.reduce((result, order) => result || order(a, b), 0);
    const { lines, failures } = yield* readLines(sort, context, operands);
    failIfAny(failures);
    for (const [index, line] of lines.sort(compare).entries())
      if (!flags.includes('u') || index === 0 || compare(lines[index - 1], line) !== 0) context.print(`${line}\n`);
  },
};
