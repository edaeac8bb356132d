import { isMap, isScalar, parseDocument } from 'yaml';
import { entryIn, wordsOf, type Path } from '../yaml/nodes';

/** It stands in for the word at the cursor, so that the parser says where that is. */
const MARK = 'railbench0cursor';
const WORD_BEFORE = /[\w./+@-]*$/;
const WORD_AFTER = /^[\w./+@-]*/;

/** What a word that is being typed can be. */
export interface Cursor {
  /** Where it starts. */
  from: number;
  /** Of the value, if it can be one. */
  valueAt?: Path;
  /** Of the mapping, if it can be a key. */
  keyIn?: Path;
  hasColon: boolean;
  /** The other keys of a mapping in the text, with those of their values that are scalars. */
  writtenIn(path: Path): Map<string, unknown>;
}

function entriesOf(root: unknown, path: Path): Map<string, unknown> {
  const node = path.reduce((parent: unknown, key) => entryIn(parent, key)?.node, root);
  const scalarOf = (value: unknown): unknown => (isScalar(value) ? value.value : undefined);
  return new Map(isMap(node) ? node.items.map(({ key, value }) => [String(scalarOf(key)), scalarOf(value)]) : []);
}

/** The text need not be valid. Undefined in a comment, and where the parser makes nothing of the place. */
export function cursorIn(text: string, offset: number): Cursor | undefined {
  const lineStart = text.slice(0, offset).lastIndexOf('\n') + 1;
  const from = offset - (WORD_BEFORE.exec(text.slice(Math.max(lineStart, offset - 200), offset))?.[0].length ?? 0);
  const rest = text.slice(offset).replace(WORD_AFTER, '');
  const hasColon = rest.startsWith(':');
  // A word that starts a line may be a key whose colon has yet to come.
  const mayBeKey = !hasColon && /^[ -]*$/.test(text.slice(lineStart, from)) && /^ *(#|\n|$)/.test(rest);
  const marked = `${text.slice(0, from)}${MARK}${mayBeKey ? ':' : ''}${rest}`;
  const root = parseDocument(marked, { uniqueKeys: false, keepSourceTokens: true }).contents;
  const word = [...wordsOf(root)].find((one) => one.text === MARK || one.text === `not ${MARK}`);
  if (!word) return undefined;
  const writtenIn = (path: Path): Map<string, unknown> => entriesOf(root, path);
  if (!word.isKey) return { from, hasColon, writtenIn, valueAt: word.path };
  const keyIn = word.path.slice(0, -1);
  return { from, hasColon, writtenIn, keyIn, valueAt: mayBeKey && writtenIn(keyIn).size === 1 ? keyIn : undefined };
}
