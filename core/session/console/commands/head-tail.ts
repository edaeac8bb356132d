import type { Command } from '../command';
import { failIfAny } from '../failure';
import { integerArgument, parseOptions, type OptionSpec } from '../options';
import { linesOf, readFiles } from '../read-files';

const DEFAULT_LINES = '10';

/** The start and the end of what is printed, of `length` lines or bytes. `sign` is the count's. */
type Span = (count: number, sign: string, length: number) => [number, number];

function cutter(name: string, counts: string, summary: string, spanOf: Span): Command {
  const options: OptionSpec = {
    letters: 'n:c:qv',
    long: { lines: 'n', bytes: 'c', quiet: 'q', verbose: 'v' },
    refusal: (option) =>
      `${name}: unknown option ${option}${/^-[fF]|^--follow/.test(option) ? '; "log FILE" follows a reading' : ''}`,
  };
  const command: Command = {
    name,
    usage: `[-qv] [-n ${counts}LINES | -c ${counts}BYTES] [FILE...]`,
    summary,
    traits: { looks: true },
    takesPaths: true,
    *run(context, args) {
      const spelledOut = args.map((arg, index) => (index === 0 ? arg.replace(/^-(\d+)$/, '-n$1') : arg));
      const { flags, values, operands } = parseOptions(command, spelledOut, options);
      const isInBytes = flags.lastIndexOf('c') > flags.lastIndexOf('n');
      const given = (isInBytes ? values.c : values.n) ?? DEFAULT_LINES;
      const complaint = `${name}: bad number of ${isInBytes ? 'bytes' : 'lines'}`;
      const count = Math.abs(integerArgument(command, given, [-Infinity, Infinity], complaint));
      const namesFiles = flags.includes('v') || (operands.length > 1 && !flags.includes('q'));
      let separator = '';
      const failures = yield* readFiles(command, context, operands, (text, path) => {
        if (namesFiles) context.print(`${separator}==> ${operands.length > 0 ? path : 'standard input'} <==\n`);
        separator = '\n';
        if (isInBytes) return context.print(text.slice(...spanOf(count, given[0], text.length)));
        const lines = linesOf(text);
        for (const line of lines.slice(...spanOf(count, given[0], lines.length))) context.print(`${line}\n`);
      });
      failIfAny(failures);
    },
  };
  return command;
}

export const head = cutter('head', '[-]', 'Prints the first lines of files or a pipe', (count, sign, length) => [
  0,
  sign === '-' ? Math.max(0, length - count) : count,
]);

export const tail = cutter('tail', '[+]', 'Prints the last lines of files or a pipe', (count, sign, length) => [
  Math.max(0, sign === '+' ? count - 1 : length - count),
  length,
]);
