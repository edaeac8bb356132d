import { isAlias, isCollection, isPair, isSeq, Lexer, parseDocument } from 'yaml';
import { InputError } from '../../../base/input-error';
import { afterKey, blockStart, endOf, entryIn, isBlank, startOf, wordsOf } from './nodes';
import type { Collection, Entry, Path, Word } from './nodes';
import { indented, inlineOf, itemLines, list, mapping, pairLines, scalar, type Piece } from './pieces';

const IS_ENTRY = /^\s*#\s*(- +)?([\w.-]+: *)?\{.*:|^\s*#\s*(- +| {2,})[a-z-]+:/;

export const commentsIn = (source: string): string[] =>
  [...new Lexer().lex(source)].filter((token) => token.startsWith('#'));

/**
 * Edits a YAML file at the places that its parsed document gives. Printing the document again would keep the comments,
 * but respell numbers and refold lines; here every other byte stays as it was.
 */
export class YamlText {
  /** The first line of each comment that has gone with the entry below it. */
  readonly removedComments: string[] = [];
  private parsed: { root: unknown } | undefined;

  constructor(
    public text: string,
    private readonly fileName: string,
  ) {
    if (!text.endsWith('\n')) this.text += '\n';
  }

  words(): Word[] {
    return [...wordsOf(this.root)];
  }

  has(path: Path): boolean {
    return this.find(path) !== undefined;
  }

  /** The line, from 1, at which an entry starts. */
  lineOf(path: Path): number | undefined {
    const entry = this.find(path);
    return entry && this.text.slice(0, startOf(this.text, entry.parent.items[entry.index])).split('\n').length;
  }

  /** How many entries a mapping or a list has; undefined for anything else. */
  sizeOf(path: Path): number | undefined {
    const node = this.find(path)?.node;
    return isCollection(node) ? node.items.length : undefined;
  }

  /** All at once, from one call of `words`. */
  respell(changes: readonly [Word, string | number][]): void {
    for (const [{ start, end }, value] of [...changes].sort(([a], [b]) => b.start - a.start)) {
      this.splice(start, end, scalar(value).inline);
    }
  }

  /** Makes the mappings on the way, where they are missing. What it replaces is a scalar, or is empty. */
  set(path: Path, piece: Piece): void {
    const entry = this.find(path);
    if (entry) return this.replace(entry, piece);
    const [above, key] = [path.slice(0, -1), path[path.length - 1]];
    const parent = above.length === 0 ? this.root : this.find(above)?.node;
    if (!isCollection(parent) || isBlank(parent)) return this.set(above, mapping([[key, piece]], true));
    const lines = pairLines(key, piece);
    const isNewSection = above.length === 0 && lines.length > 1;
    this.add(parent, `${scalar(key).inline}: ${piece.inline}`, isNewSection ? ['', ...lines] : lines, piece);
  }

  append(path: Path, piece: Piece): void {
    const parent = this.find(path)?.node;
    if (isSeq(parent) && !isBlank(parent)) this.add(parent, piece.inline, itemLines(piece), piece);
    else this.set(path, list([piece], true));
  }

  /** The comments on its own lines and directly above it go with it, or they would describe the next entry. */
  remove(path: Path): void {
    const entry = this.find(path);
    if (entry) this.removeComments(entry);
    this.removeEntry(path);
  }

  /** Moves an item to the end of another list, with the comments in it and directly above it. */
  move(from: Path, to: Path): void {
    const entry = this.find(from) as Entry;
    const isFlow = entry.parent.flow;
    const own = isFlow ? startOf(this.text, entry.node) : blockStart(this.text, entry);
    const column = own - this.lineStart(own);
    const start = isFlow ? own : this.commentsAbove(own);
    const end = endOf(this.text, entry.node);
    const source = this.text.slice(start, isFlow ? end : this.lineEnd(end));
    const [, comma = '', remark = ''] =
      (isFlow && /^( *,?)( +#.*)/.exec(this.text.slice(end, this.lineEnd(end)))) || [];
    const comments = commentsIn(source);
    const inline = inlineOf(entry.node);
    const lines = source.split('\n').map((line) => line.slice(Math.min(column, line.search(/\S|$/))));
    if (isFlow) this.splice(end, end + comma.length + remark.length, comma);
    else this.splice(start, this.lineStart(own), '');
    const item = isFlow ? [...comments, `- ${inline}${remark}`] : lines;
    this.append(to, { inline, comments: [...comments, ...commentsIn(remark)], item });
    this.removeEntry(from);
  }

  private get root(): unknown {
    this.parsed ??= { root: parseDocument(this.text, { uniqueKeys: false, keepSourceTokens: true }).contents };
    return this.parsed.root;
  }

  private find(path: Path): Entry | undefined {
    let entry: Entry | undefined;
    let node = this.root;
    for (const key of path) {
      this.refuseAlias(node);
      entry = entryIn(node, key);
      if (!entry) return undefined;
      node = entry.node;
    }
    return entry;
  }

  private refuseAlias(node: unknown): void {
    if (!isAlias(node)) return;
    const line = this.text.slice(0, node.range?.[0]).split('\n').length;
    const reason = `this comes from *${node.source}, which is shared; write it out in the board's text first`;
    throw new InputError({ file: this.fileName, line }, reason);
  }

  private replace({ parent, index, node }: Entry, piece: Piece): void {
    if (piece.block) this.refuseAlias(node);
    const item = parent.items[index];
    const end = endOf(this.text, item);
    if (!isPair(item)) return this.splice(startOf(this.text, item), end, piece.inline);
    const start = afterKey(this.text, item);
    const inOldValue = commentsIn(this.text.slice(start, end));
    if (parent.flow || !piece.block) {
      this.splice(start, end, `${this.text[start - 1] === ':' ? '' : ':'} ${piece.inline}`);
      return this.keepComments(parent, [...inOldValue, ...(piece.comments ?? [])]);
    }
    const keyStart = startOf(this.text, item);
    this.insertLines(this.lineEnd(end), [...inOldValue, ...piece.block], keyStart - this.lineStart(keyStart) + 2);
    this.splice(start, end, piece.header ? ` ${piece.header}` : '');
  }

  private add(parent: Collection, inline: string, lines: string[], piece: Piece): void {
    const end = endOf(this.text, parent.items.at(-1));
    if (parent.flow) {
      this.splice(end, end, `, ${inline}`);
      return this.keepComments(parent, piece.comments ?? []);
    }
    const start = blockStart(this.text, { parent, index: 0 });
    this.insertLines(this.lineEnd(end), lines, start - this.lineStart(start));
  }

  /** A line has no room for comments in its middle, so they go above it. */
  private keepComments(parent: Collection, comments: readonly string[]): void {
    if (comments.length === 0) return;
    const at = this.lineStart(startOf(this.text, parent));
    this.splice(at, at, `${indented(comments, this.text.slice(at).search(/\S/)).join('\n')}\n`);
  }

  private removeEntry(path: Path): void {
    const entry = this.find(path);
    if (!entry) return;
    const { parent, index } = entry;
    if (parent.flow) return this.removeFromFlow(entry);
    const [start, end] = [blockStart(this.text, entry), endOf(this.text, parent.items[index])];
    const lineStart = this.lineStart(start);
    const followsDash = this.text.slice(lineStart, start).trim() !== '';
    if (!followsDash) this.splice(lineStart, this.lineEnd(end) + 1, '');
    else if (parent.items.length > 1) this.splice(start, blockStart(this.text, { parent, index: 1 }), '');
    else this.splice(start, end, '{}');
    if (!followsDash && parent.items.length === 1) this.set(path.slice(0, -1), isSeq(parent) ? list([]) : mapping([]));
  }

  /** A comment that is indented otherwise, or is an entry that has been commented out, is about something else. */
  private removeComments({ parent, index }: Entry): void {
    const [start, end] = [blockStart(this.text, { parent, index }), endOf(this.text, parent.items[index])];
    const lineStart = this.lineStart(start);
    const indent = this.text.slice(lineStart, start);
    const [, comma, remark = ''] = /^( *,?)( +#.*)?$/.exec(this.text.slice(end, this.lineEnd(end))) ?? [];
    if (indent.trim() !== '' || (parent.flow && comma === undefined)) return;
    if (parent.flow) this.splice(end + comma.length, end + comma.length + remark.length, '');
    const above = this.text.slice(this.commentsAbove(start), lineStart).split('\n').slice(0, -1);
    const own = above.slice(above.findLastIndex((line) => !line.startsWith(`${indent}#`) || IS_ENTRY.test(line)) + 1);
    if (own.length === 0) return;
    this.removedComments.push(own[0].trim());
    this.splice(lineStart - own.join('\n').length - 1, lineStart, '');
  }

  private removeFromFlow({ parent, index }: Entry): void {
    const { items, range } = parent;
    const [start, end] = [startOf(this.text, items[index]), endOf(this.text, items[index])];
    const [open, close] = range ?? [start, end];
    if (commentsIn(this.text.slice(open, close)).length > 0) {
      const rest = /^\s*,? *\n?/.exec(this.text.slice(end))?.[0] ?? '';
      const fillsLine = rest.endsWith('\n') && this.text.slice(this.lineStart(start), start).trim() === '';
      this.splice(fillsLine ? this.lineStart(start) : start, end + (fillsLine ? rest : rest.trimEnd()).length, '');
    } else if (items.length === 1) this.splice(open, close, isSeq(parent) ? '[]' : '{}');
    else if (index < items.length - 1) this.splice(start, startOf(this.text, items[index + 1]), '');
    else this.splice(endOf(this.text, items[index - 1]), end, '');
  }

  private commentsAbove(offset: number): number {
    const start = this.lineStart(offset);
    const isComment =
      start > 0 &&
      this.text
        .slice(this.lineStart(start - 1), start)
        .trimStart()
        .startsWith('#');
    return isComment ? this.commentsAbove(start - 1) : start;
  }

  private insertLines(lineEnd: number, lines: readonly string[], column: number): void {
    this.splice(lineEnd, lineEnd, `\n${indented(lines, column).join('\n')}`);
  }

  private lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  private lineEnd(offset: number): number {
    return this.text.indexOf('\n', offset);
  }

  private splice(start: number, end: number, text: string): void {
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    this.parsed = undefined;
  }
}
