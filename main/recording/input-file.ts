import { closeSync, fstatSync, readSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { decoderFor, LineCutter, withPlainSpaces, withPlainWidths, type Decoder } from '../../core/base/text';
import type { Source } from '../../core/tools/captures/capture';
import { InputError } from '../../core/base/input-error';
import { openInput } from '../files/disk';
import { readFailure } from '../files/system-error';

export const CHUNK_BYTES = 1 << 17;
/** No line of a capture is longer, and a file with no line ends must not fill the memory. */
const LONGEST_LINE = 1 << 20;

const UNUSUAL = /[^\t\n\r -~]/;

/** Without what terminals, web pages and input methods leave in text. */
function plainLine(line: string): string {
  return withPlainSpaces(withPlainWidths(stripVTControlCharacters(line)));
}

/** A file that is read in pieces, as often as its readers need. */
export class InputFile implements Source {
  readonly size: number;
  /** Told how far each read has got. */
  readonly readListeners = new Set<(position: number) => void>();
  private readonly file: number;

  constructor(readonly name: string) {
    this.file = openInput(name);
    const stats = fstatSync(this.file);
    this.size = stats.size;
    if (stats.isFile()) return;
    this.close();
    throw new InputError(
      name,
      stats.isDirectory()
        ? 'a folder; name a file in it'
        : 'not a plain file, and it must be read more than once; save it to a file first',
    );
  }

  /** Fewer than `length` bytes at the end of the file. */
  read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, this.size - position)));
    let count: number;
    try {
      count = readSync(this.file, bytes, 0, bytes.length, position);
    } catch (error) {
      throw readFailure(this.name, error);
    }
    for (const listener of this.readListeners) listener(position + count);
    return bytes.subarray(0, count);
  }

  *chunks(): Generator<Buffer> {
    for (let position = 0; position < this.size; position += CHUNK_BYTES) yield this.read(position, CHUNK_BYTES);
  }

  *lines(): Generator<string> {
    const cutter = new LineCutter();
    let decoder: Decoder | undefined;
    for (const chunk of this.chunks()) {
      decoder ??= decoderFor(chunk.subarray(0, chunk.lastIndexOf('\n') + 1 || undefined));
      const text = decoder.decode(chunk, { stream: true });
      const isPlain = !UNUSUAL.test(cutter.rest + text);
      const lines = cutter.add(text);
      cutter.rest = cutter.rest.slice(0, LONGEST_LINE);
      yield* isPlain ? lines : lines.map(plainLine);
    }
    yield* cutter.end().map(plainLine);
  }

  close(): void {
    closeSync(this.file);
  }
}
