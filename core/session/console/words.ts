import { Errno } from '../../base/errno';
import { quoted } from '../../base/text';

export type Operator = '|' | '>' | '2>' | '2>&1';

/** One word of a line, or an operator. */
export interface Word {
  /** With its quotes and backslashes taken off. */
  readonly text: string;
  /** `quoted` if any part was quoted or escaped, which keeps it from being a keyword. */
  readonly kind: 'bare' | 'quoted' | 'operator';
  /** Present if it holds an unquoted wildcard: the text, with a backslash before each quoted character. */
  readonly pattern?: string;
  /** The same, if it holds an unquoted brace, and nothing else that a shell would expand. */
  readonly braced?: string;
  /** The start of what a shell would expand in it, such as `$BUS`. Here it stays text. */
  readonly unexpanded?: string;
  /** Where it starts and ends in the line. */
  readonly start: number;
  readonly end: number;
}

const OPERATOR = /2>&1|2>>?|1?>>?|\|\|?|&&?|[;<]/y;
const COMMENT_OR_BLANKS = /#.*|\s+/sy;
/** Typographic quotes count as plain ones, because lines are pasted from mail and word processors. */
const PIECE = /['‘]([^'’]*)(['’]?)|["“]((?:[^"”\\]|\\.?)*)(["”]?)|\\(.?)|([^\s'‘"“\\|&;<>]+)/sy;
const WILDCARD = /[*?[]/;
const EXPANDED_IN_QUOTES = /\$(?:\w+|[({][^\s)}]*[)}]?|[?#@*!$])|`[^\s`]*`?/;
const EXPANDED_BARE = /\{[^{},]*,[^{}]*\}|\{-?\w+\.\.-?\w+(?:\.\.\d+)?\}/;
const HOME = /~[\w-]*(?=[/\s]|$)/y;
/** A path as Windows writes it. A shell would drop its backslashes, and so name another file. */
const DRIVE_PATH = /[a-z]:\\(?!\\)[^\s'‘"“|&;<>]+/iy;
const NEEDS_NO_QUOTES = /^[\w.,:/@%+=-]+$/;

function matchAt(pattern: RegExp, line: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(line);
}

function operatorFor(typed: string): Operator {
  if (typed === '|' || typed === '2>&1') return typed;
  if (typed.endsWith('>')) return typed.startsWith('2') ? '2>' : '>';
  const mend = typed === '<' ? 'name the file as an argument' : 'put each command on a line of its own';
  throw new Errno('EINVAL', `the console has no "${typed}"; ${mend}, or quote it`);
}

function readWord(line: string, start: number, allowsOpenQuote: boolean): Word {
  const drivePath = matchAt(DRIVE_PATH, line, start)?.[0] ?? '';
  let [text, pattern, end] = [drivePath, drivePath.replace(/[^/]/g, '\\$&'), start + drivePath.length];
  let [isQuoted, hasWildcard, hasBrace] = [false, false, false];
  let braces: string | undefined;
  let unexpanded = matchAt(HOME, line, start)?.[0];
  for (let piece = matchAt(PIECE, line, end); piece; piece = matchAt(PIECE, line, end)) {
    const [whole, single, singleEnd, double, doubleEnd, escaped, bare] = piece as (string | undefined)[];
    if ((singleEnd ?? doubleEnd) === '' && !allowsOpenQuote) {
      throw new Errno('EINVAL', `the quote at column ${end + 1} is not closed`);
    }
    const part = bare ?? single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? (escaped || '\\');
    unexpanded ??= EXPANDED_IN_QUOTES.exec(bare ?? double?.replace(/\\./gs, ' ') ?? '')?.[0];
    braces ??= EXPANDED_BARE.exec(bare ?? '')?.[0];
    hasBrace ||= bare?.includes('{') ?? false;
    text += part;
    pattern += bare ?? part.replace(/[^/]/g, '\\$&');
    if (bare === undefined) isQuoted = true;
    else hasWildcard ||= WILDCARD.test(bare);
    end += whole?.length ?? 0;
  }
  const kind = isQuoted ? 'quoted' : 'bare';
  const braced = hasBrace && !unexpanded ? pattern : undefined;
  unexpanded ??= braces;
  return { text, kind, pattern: hasWildcard ? pattern : undefined, braced, unexpanded, start, end };
}

/** Splits a line as a POSIX shell would, without its expansions. A `#` at the start of a word begins a comment. */
export function splitWords(line: string, allowsOpenQuote: boolean = false): Word[] {
  const words: Word[] = [];
  for (let start = 0; start < line.length;) {
    const skipped = matchAt(COMMENT_OR_BLANKS, line, start)?.[0];
    if (skipped) {
      start += skipped.length;
      continue;
    }
    const operator = matchAt(OPERATOR, line, start)?.[0];
    const word: Word = operator
      ? { text: operatorFor(operator), kind: 'operator', start, end: start + operator.length }
      : readWord(line, start, allowsOpenQuote);
    words.push(word);
    start = word.end;
  }
  return words;
}

/** Says that a line means something else in a shell, if it does. */
export function expansionWarning(words: readonly Word[]): string | undefined {
  const found = words.find(({ unexpanded }) => unexpanded)?.unexpanded;
  const mend = 'write out what it stands for, or put it in single quotes';
  const where = found?.startsWith('{') ? ' here, only in paths and I2C bytes' : '';
  return found && `warning: the console does not expand ${quoted(found)}${where}, so it stays text; ${mend}`;
}

const SPACE = 0x20;
const PLAIN_LINE = /^[\w.,:/@%+=-]+(?: [\w.,:/@%+=-]+)*$/;

/** The words of a line that is nothing but words and single spaces, as most are. Undefined for any other. */
export function splitPlainLine(line: string): string[] | undefined {
  if (!PLAIN_LINE.test(line)) return undefined;
  // For short lines this is several times as fast as `split`.
  const words: string[] = [];
  let start = 0;
  for (let end = 0; end < line.length; end++) {
    if (line.charCodeAt(end) !== SPACE) continue;
    words.push(line.slice(start, end));
    start = end + 1;
  }
  words.push(line.slice(start));
  return words;
}

/** Text as one word that the console takes literally. */
export function quoteWord(text: string): string {
  return NEEDS_NO_QUOTES.test(text) ? text : `'${text.replace(/['’]/g, "'\\$&'")}'`;
}

export function commandLine(...words: (string | number)[]): string {
  return words.map((word) => quoteWord(String(word))).join(' ');
}
