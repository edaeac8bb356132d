import { usageError } from '../arguments';
import type { Command } from '../command';
import { failIfAny } from '../failure';
import { parseOptions, refuse } from '../options';
import { linesOf, readFiles, readLines } from '../read-files';

/** Whether a list such as `1,3-5,7-` has the item at an index. */
function listArgument(text: string): (item: unknown, index: number) => boolean {
  const spans = text.split(',').map((part) => {
    const [, first, dash, last] = /^(\d*)(-?)(\d*)$/.exec(part) ?? [];
    const span = [Number(first || 1), dash ? Number(last || Infinity) : Number(first)];
    if ((first || last) && span[0] >= 1 && span[0] <= span[1]) return span;
    throw refuse(cut, `cut: "${text}" is not a list; count from 1, as in 1,3-5,7-`);
  });
  return (_item, index) => spans.some(([first, last]) => index + 1 >= first && index + 1 <= last);
}

export const cut: Command = {
  name: 'cut',
  usage: '(-f LIST [-d CHARACTER] [-s] | -c LIST | -b LIST) [FILE...]',
  summary: 'Prints some fields or characters of each line',
  traits: { looks: true },
  takesPaths: true,
  *run(context, args) {
    const long = { fields: 'f', delimiter: 'd', characters: 'c', bytes: 'b', 'only-delimited': 's' };
    const { flags, values, operands } = parseOptions(cut, args, { letters: 'f:d:c:b:s', long });
    const list = values.f ?? values.c ?? values.b;
    if (list === undefined || !/^(?:[ds]*f[ds]*|[cb])$/.test(flags)) throw usageError(cut);
    const { d: given = '\t' } = values;
    if (given.length !== 1) throw refuse(cut, 'cut: -d takes one character');
    const [delimiter, isListed] = [values.f === undefined ? '' : given, listArgument(list)];
    const { lines, failures } = yield* readLines(cut, context, operands);
    for (const line of lines) {
      if (line.includes(delimiter)) context.print(`${line.split(delimiter).filter(isListed).join(delimiter)}\n`);
      else if (!flags.includes('s')) context.print(`${line}\n`);
    }
    failIfAny(failures);
  },
};

export const uniq: Command = {
  name: 'uniq',
  usage: '[-cdu] [FILE]',
  summary: 'Prints each run of equal lines once; -c counts them',
  traits: { looks: true },
  takesPaths: true,
  *run(context, args) {
    const long = { count: 'c', repeated: 'd', unique: 'u' };
    const { flags, operands } = parseOptions(uniq, args, { letters: 'cdu', long });
    if (operands.length > 1) throw usageError(uniq);
    const { lines, failures } = yield* readLines(uniq, context, operands);
    let count = 0;
    for (const [index, line] of lines.entries()) {
      count++;
      if (line === lines[index + 1]) continue;
      if (!flags.includes(count > 1 ? 'u' : 'd'))
        context.print(`${flags.includes('c') ? `${String(count).padStart(7)} ` : ''}${line}\n`);
      count = 0;
    }
    failIfAny(failures);
  },
};

const COUNTERS: Record<string, (text: string) => number> = {
  l: (text) => linesOf(text).length - Number(text !== '' && !text.endsWith('\n')),
  w: (text) => text.match(/[^ \t-\r]+/g)?.length ?? 0,
  m: ({ length }) => length,
  c: ({ length }) => length,
};
const PIPE_COLUMN_WIDTH = 7;

export const wc: Command = {
  name: 'wc',
  usage: '[-lwmc] [FILE...]',
  summary: 'Counts lines, words and characters',
  traits: { looks: true },
  takesPaths: true,
  *run(context, args) {
    const long = { lines: 'l', words: 'w', chars: 'm', bytes: 'c' };
    const { flags, operands } = parseOptions(wc, args, { letters: 'lwmc', long });
    const counters = Object.entries(COUNTERS).filter(([letter]) => (flags || 'lwc').includes(letter));
    const rows: { counts: number[]; name: string }[] = [];
    let totalLength = 0;
    const failures = yield* readFiles(wc, context, operands, (text, path) => {
      rows.push({ counts: counters.map(([, count]) => count(text)), name: operands.length > 0 ? ` ${path}` : '' });
      totalLength += text.length;
    });
    const totals = counters.map((_, column) => rows.reduce((sum, { counts }) => sum + counts[column], 0));
    if (operands.length > 1) rows.push({ counts: totals, name: ' total' });
    const fullWidth = operands.length > 0 ? String(totalLength).length : PIPE_COLUMN_WIDTH;
    const width = rows.length * counters.length > 1 ? fullWidth : 0;
    for (const { counts, name } of rows)
      context.print(`${counts.map((count) => String(count).padStart(width)).join(' ')}${name}\n`);
    failIfAny(failures);
  },
};
