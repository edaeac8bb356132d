import { Errno } from '../../base/errno';
import { range } from '../../base/numbers';
import { hasWildcard } from './wildcards';
import type { Word } from './words';

/** For all braces of one command. */
const MOST_WORDS = 10_000;
const LONGEST_WORD = 4096;
const NUMBERS = /^([+-]?\d{1,15})\.\.([+-]?\d{1,15})(?:\.\.([+-]?\d{1,15}))?$/;
const LETTERS = /^(?:[a-z]\.\.[a-z]|[A-Z]\.\.[A-Z])(?:\.\.([+-]?\d{1,15}))?$/;
const PADDED = /^-?0\d/;

function checkCount(count: number): void {
  if (count > MOST_WORDS) throw new Errno('E2BIG', 'the braces make more than the limit of 10,000 words; use fewer');
}

function steps(first: number, last: number, stepText: string | undefined): number[] {
  const step = Math.abs(Number(stepText)) || 1;
  const count = Math.floor(Math.abs(last - first) / step) + 1;
  checkCount(count);
  return range(count).map((index) => first + index * (last < first ? -step : step));
}

/** What `1..3`, `08..12..2` or `a..c` stands for. */
function sequenceOf(text: string): string[] | undefined {
  const letters = LETTERS.exec(text);
  if (letters)
    return steps(text.charCodeAt(0), text.charCodeAt(3), letters[1]).map((code) => String.fromCharCode(code));
  const numbers = NUMBERS.exec(text);
  if (!numbers) return undefined;
  const [, first, last, step] = numbers;
  const width = PADDED.test(first) || PADDED.test(last) ? Math.max(first.length, last.length) : 0;
  return steps(Number(first), Number(last), step).map((value) =>
    value < 0 ? `-${String(-value).padStart(width - 1, '0')}` : String(value).padStart(width, '0'),
  );
}

/** The choices of the list or sequence that opens at `open`, and what follows it. */
function groupAt(text: string, open: number): { choices: string[]; rest: string } | undefined {
  const cuts = [open];
  let hasDots = false;
  for (let [at, depth] = [open + 1, 0]; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '{') depth++;
    else if (depth > 0) depth -= Number(text[at] === '}');
    else if (text[at] === ',') cuts.push(at);
    else if (text.startsWith('..', at) && text[at + 2] !== '}') hasDots = true;
    else if (text[at] === '}' && (cuts.length > 1 || hasDots)) {
      const whole = text.slice(open, at + 1);
      const parts = cuts.map((cut, index) => text.slice(cut + 1, cuts[index + 1] ?? at));
      const isList = whole.replace(/\\./gs, '').includes(',');
      return { choices: isList ? allOf(parts, expanded) : (sequenceOf(parts[0]) ?? [whole]), rest: text.slice(at + 1) };
    }
  }
  return undefined;
}

function allOf<Item, Result>(items: readonly Item[], expand: (item: Item) => Result[]): Result[] {
  const results: Result[] = [];
  for (const item of items) checkCount(results.push(...expand(item)));
  return results;
}

/** A backslash marks each quoted character, in the text and in what it becomes. */
function expanded(text: string): string[] {
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    // As in bash, the `{}` of `find -exec` opens nothing.
    else if (text[at] === '{' && !(at === 0 && text[1] === '}')) {
      const group = groupAt(text, at);
      if (!group) continue;
      const tails = expanded(group.rest);
      return allOf(group.choices, (choice) => tails.map((tail) => text.slice(0, at) + choice + tail));
    }
  }
  return [text];
}

function wordsOf(word: Word): Word[] {
  const { braced = '', start, end } = word;
  if (braced.length > LONGEST_WORD)
    throw new Errno('E2BIG', `a word with braces is past the limit of ${LONGEST_WORD} characters`);
  const results = expanded(braced);
  if (results[0] === braced) return [word];
  return results.filter(Boolean).map((marked) => ({
    text: marked.replace(/\\(.)/gs, '$1'),
    kind: 'quoted',
    pattern: hasWildcard(marked) ? marked : undefined,
    start,
    end,
  }));
}

/** Expands `{a,b}` and `{1..3}` as bash does, in the words for which `isWanted` says so. */
export function expandBraces(words: readonly Word[], isWanted: (word: Word) => boolean): Word[] {
  let count = 0;
  return words.flatMap((word) => {
    if (word.braced === undefined || !isWanted(word)) return [word];
    const made = wordsOf(word);
    checkCount((count += made.length));
    return made;
  });
}
