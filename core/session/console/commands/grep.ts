import { Errno } from '../../../base/errno';
import { usageError } from '../arguments';
import type { Command, CommandContext } from '../command';
import { failIfAny } from '../failure';
import { LinePattern } from '../line-pattern';
import { integerArgument, isColorOption, parseOptions, type OptionSpec, type ParsedArguments } from '../options';
import { escapeRegExp, sortedNames, type Paths } from '../paths';
import { linesOf, readFiles } from '../read-files';
import { nameMatcher } from '../wildcards';

const MOST_FILES = 250_000;

const CHARACTER_CLASSES: Record<string, string> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  blank: ' \\t',
  digit: '0-9',
  lower: 'a-z',
  space: '\\s',
  upper: 'A-Z',
  xdigit: '0-9A-Fa-f',
};

/** A basic expression escapes the operators that an extended one leaves bare, and the reverse. */
function extendedFromBasic(pattern: string): string {
  return pattern.replace(/^\*|\\?[+?|(){}]|\\./g, (part) =>
    part.length === 1 ? `\\${part}` : /[+?|(){}]/.test(part) ? part[1] : part,
  );
}

function sourceOf(pattern: string, flags: string): string {
  return flags.includes('F')
    ? escapeRegExp(pattern)
    : (flags.includes('E') ? pattern : extendedFromBasic(pattern))
        .replace(/\[:([a-z]+):\]/g, (whole, name: string) => CHARACTER_CLASSES[name] ?? whole)
        .replace(/\\[<>]/g, '\\b');
}

/** Each line of `pattern` is a choice. */
function compile(pattern: string, flags: string): LinePattern {
  const choices = pattern.split('\n').map((choice) => sourceOf(choice, flags));
  if (choices.slice(1).some((choice) => /^(?:[^\\]|\\\D)*\\[1-9]/.test(choice)))
    throw new Errno('EINVAL', 'grep: only the first pattern can have a back-reference');
  const source = flags.includes('x') ? `^(?:${choices.join('|')})$` : choices.join('|');
  try {
    return new LinePattern(source, { ignoresCase: flags.includes('i'), wholeWords: flags.includes('w') });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new Errno('EINVAL', `grep: "${pattern}" is not a regular expression; -F takes it as plain text`);
  }
}

/** The readable files at or below a path. Links below it are not followed, since those of sysfs run in circles. */
function filesBelow(paths: Paths, path: string): string[] {
  const directory = paths.findDirectory(path);
  if (!directory) return [path];
  return sortedNames(directory).flatMap((name) => {
    const node = directory.resolve(name, true);
    const isWanted = node.kind === 'directory' || (node.kind === 'file' && node.mode & 0o444);
    return isWanted ? filesBelow(paths, path === '' ? name : `${path.replace(/\/$/, '')}/${name}`) : [];
  });
}

function filesBelowAll(paths: Paths, roots: readonly string[]): string[] {
  let count = 0;
  return roots.flatMap((root) => {
    const files = filesBelow(paths, root);
    if ((count += files.length + 1) > MOST_FILES)
      throw new Errno('E2BIG', 'grep: -r finds more than the limit of 250,000 files; name a smaller folder');
    return files;
  });
}

const OPTIONS: OptionSpec = {
  letters: 'EFHhLacilnoqrsvwxe:A:B:C:m:',
  long: {
    'extended-regexp': 'E',
    'fixed-strings': 'F',
    'ignore-case': 'i',
    'invert-match': 'v',
    'line-number': 'n',
    'after-context': 'A',
    'before-context': 'B',
    context: 'C',
    count: 'c',
    recursive: 'r',
  },
  repeatable: 'e',
};

function readArguments(args: readonly string[]): ParsedArguments & { pattern?: string; includes: string[] } {
  const includes: string[] = [];
  const takesLong = (option: string): boolean =>
    option.startsWith('--include=') ? includes.push(option.slice(option.indexOf('=') + 1)) > 0 : isColorOption(option);
  const parsed = parseOptions(grep, args, { ...OPTIONS, takesLong });
  return { ...parsed, pattern: parsed.values.e ?? parsed.operands.shift(), includes };
}

/** Prints the lines that match, and those around them, file after file. */
class Printer {
  private readonly beforeCount: number;
  private readonly afterCount: number;
  private readonly marksGaps: boolean;
  private hasPrinted = false;

  constructor(
    private readonly print: CommandContext['print'],
    { A, B, C }: ParsedArguments['values'],
    private readonly numbersLines: boolean,
  ) {
    [this.beforeCount, this.afterCount] = [countArgument(B ?? C ?? '0'), countArgument(A ?? C ?? '0')];
    this.marksGaps = (A ?? B ?? C) !== undefined;
  }

  /** `hits` has the texts to print for each line that matches, by its index. */
  printFile(name: string | undefined, lines: readonly string[], hits: ReadonlyMap<number, string[]>): void {
    let next = -1;
    for (const hit of hits.keys()) {
      const first = Math.max(hit - this.beforeCount, next, 0);
      if (this.marksGaps && this.hasPrinted && first > next) this.print('--\n');
      this.hasPrinted = true;
      next = Math.min(hit + this.afterCount + 1, lines.length);
      for (let index = first; index < next; index++) {
        const mark = hits.has(index) ? ':' : '-';
        const prefix = (name === undefined ? '' : name + mark) + (this.numbersLines ? `${index + 1}${mark}` : '');
        for (const text of hits.get(index) ?? lines.slice(index, index + 1)) this.print(`${prefix}${text}\n`);
      }
    }
  }
}

function countArgument(text: string): number {
  return integerArgument(grep, text, [0, Infinity], `grep: "${text}" is not a number of lines`);
}

export const grep: Command = {
  name: 'grep',
  usage: '[-EFHhLacilnoqrsvwx] [-A|-B|-C LINES] [-m COUNT] [--include=NAME] (PATTERN | -e PATTERN...) [FILE...]',
  summary: 'Prints the lines that match, with their file names',
  traits: { looks: true },
  takesPaths: true,
  // In the pattern, braces count repeats.
  expandsBraces(arg, args) {
    const { operands, includes } = readArguments(args);
    return operands.includes(arg) || includes.some((name) => arg === `--include=${name}`);
  },
  *run(context, args) {
    const { flags, values, operands, pattern, includes } = readArguments(args);
    const has = (flag: string): boolean => flags.includes(flag);
    if (pattern === undefined) throw usageError(grep);
    const expression = compile(pattern, flags);
    const mostHits = values.m === undefined ? Infinity : countArgument(values.m);
    const printer = new Printer(context.print, has('o') ? {} : values, has('n'));
    const named = has('r') ? filesBelowAll(context.paths, operands.length > 0 ? operands : ['']) : operands;
    const matchers = includes.map(nameMatcher);
    const isIncluded = (path: string): boolean => matchers.some((matches) => matches(path.replace(/.*\//, '')));
    const files = includes.length > 0 ? named.filter(isIncluded) : named;
    const namesFiles = !has('h') && (has('H') || has('r') || named.length > 1);
    const showsLines = !/[qlLc]/.test(flags);
    let total = 0;
    const search = (text: string, path: string): void => {
      const lines = linesOf(text);
      const hits = new Map<number, string[]>();
      for (let index = 0; index < lines.length && hits.size < mostHits; index++) {
        const parts = expression.matchesIn(lines[index], showsLines && has('o') ? Infinity : 1);
        if (parts.length > 0 !== has('v')) hits.set(index, has('o') ? parts.filter(Boolean) : [lines[index]]);
      }
      total += hits.size;
      if (showsLines) printer.printFile(namesFiles ? path : undefined, lines, hits);
      else if (has('q')) return;
      else if (!has('l') && !has('L')) context.print(`${namesFiles ? `${path}:` : ''}${hits.size}\n`);
      else if (hits.size > 0 === has('l')) context.print(`${path}\n`);
    };
    const failures = files.length > 0 || named.length === 0 ? yield* readFiles(grep, context, files, search) : [];
    if (!has('s')) failIfAny(failures);
    if (total === 0) throw new Errno('ENODATA', `grep: no line matches "${pattern.replaceAll('\n', '" or "')}"`);
  },
};
