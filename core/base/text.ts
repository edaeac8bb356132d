import Encoding from 'encoding-japanese';

export interface Decoder {
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string;
}

/** Every host has these, but the plain language's types do not. */
declare const TextDecoder: new (label?: string) => Decoder;
declare const TextEncoder: new () => { encode(text: string): Uint8Array };

/** The detector's answers, as TextDecoder names them. */
const LABELS = new Map<string | false, string>([
  ['UTF16LE', 'utf-16le'],
  ['UTF16BE', 'utf-16be'],
  ['UTF8', 'utf-8'],
  [false, 'windows-1252'],
]);
const ESCAPE = 0x1b;
const SPACE = 0x20;
const DOS_END_OF_FILE = '\x1a';
const utf8Decoder = new TextDecoder('utf-8');
const utf8Encoder = new TextEncoder();

export function decodeUtf8(bytes: Uint8Array): string {
  return utf8Decoder.decode(bytes);
}

export function encodeUtf8(text: string): Uint8Array {
  return utf8Encoder.encode(text);
}

/** The decoder for a text that begins with these whole lines: UTF-8, UTF-16 or Windows-1252. */
export function decoderFor(start: Uint8Array): Decoder {
  // The detector would take a stray zero for UTF-16, and a terminal's colours for ISO 2022.
  const [firstCharacter, uncoloured] = [start.subarray(0, 2), start.map((byte) => (byte === ESCAPE ? SPACE : byte))];
  const name = Encoding.detect(firstCharacter, ['UTF16LE', 'UTF16BE']) || Encoding.detect(uncoloured, 'UTF8');
  return new TextDecoder(LABELS.get(name));
}

/** Every line of the result ends in `\n` alone. Byte-order marks go, also where files were joined. */
function withPlainLineEnds(text: string): string {
  const plain = text.replaceAll('\ufeff', '').replace(/\r\r?\n?/g, (end) => (end === '\r\r' ? '\n\n' : '\n'));
  return plain.endsWith(DOS_END_OF_FILE) ? plain.slice(0, -1) : plain;
}

/** A text file, however it was saved. */
export function decodeText(bytes: Uint8Array): string {
  return withPlainLineEnds(decoderFor(bytes).decode(bytes));
}

/** Cuts text that arrives in pieces into lines. */
export class LineCutter {
  /** The line that has not ended yet. */
  rest = '';

  /** The lines that this piece completes. */
  add(piece: string): string[] {
    const text = this.rest + piece;
    // The last CRs may yet turn out to be the start of a CR LF.
    const held = text.endsWith('\r\r') ? 2 : text.endsWith('\r') ? 1 : 0;
    const lines = withPlainLineEnds(text.slice(0, text.length - held)).split('\n');
    this.rest = lines.pop() + '\r'.repeat(held);
    return lines;
  }

  end(): string[] {
    return this.rest === '' ? [] : [withPlainLineEnds(this.rest).replace(/\n+$/, '')];
  }
}

/** Undoes what input methods do to digits, letters and signs. */
export function withPlainWidths(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
}

/** Undoes what web pages and word processors do to spaces. */
export function withPlainSpaces(text: string): string {
  return text.replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, ' ').replace(/[\u200b\u2060]/g, '');
}

/** A piece of the user's text, short and printable enough for a message. */
export function quoted(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${shown.replace(/\p{Cc}/gu, '?')}"`;
}

/** Text that cannot end its line, or move a terminal's cursor. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

/** `1 fault`, `1,200 transfers`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** `a, b and 3 more`. */
export function listed(items: readonly string[], most: number): string {
  return items.slice(0, most).join(', ') + (items.length > most ? ` and ${items.length - most} more` : '');
}

/** XML 1.0 has no way to write most control characters. */
const UNWRITABLE = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function escapeMarkup(text: string): string {
  return text.replace(UNWRITABLE, '\ufffd').replace(/[<>&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}
