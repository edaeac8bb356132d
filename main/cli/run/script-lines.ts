import { stripVTControlCharacters } from 'node:util';
import { decoderFor, LineCutter, withPlainSpaces, type Decoder } from '../../../core/base/text';
import { InputError } from '../../../core/base/input-error';
import { readFailure } from '../../files/system-error';

const LONGEST_LINE = 1024 * 1024;

async function* named(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch (error) {
    throw readFailure(name, error);
  }
}

/** The first lines tell the encoding, as nothing can run before they have come. */
async function* decoded(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  let start = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
      continue;
    }
    start = Buffer.concat([start, chunk]);
    const end = Math.max(start.lastIndexOf('\n'), start.lastIndexOf('\r'));
    if (end < 1 && start.length <= LONGEST_LINE) continue;
    decoder = decoderFor(start.subarray(0, end + 1));
    yield decoder.decode(start, { stream: true });
  }
  if (!decoder) yield decoderFor(start).decode(start);
}

/** Lines copied from a terminal's log bring their colours along. */
function plainLine(line: string): string {
  return withPlainSpaces(line.includes('\x1b') ? stripVTControlCharacters(line) : line);
}

/** A script's lines, however it was saved, in batches of as many as have arrived. */
export async function* scriptLines(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<string[]> {
  const cutter = new LineCutter();
  let lineCount = 0;
  for await (const text of decoded(named(chunks, name))) {
    if (text.includes('\0')) throw new InputError(name, 'this is not a text file; a script has one command a line');
    const lines = cutter.add(text);
    lineCount += lines.length;
    if (lines.length > 0) yield lines.map(plainLine);
    if (cutter.rest.length > LONGEST_LINE) {
      throw new InputError({ file: name, line: lineCount + 1 }, 'the line is longer than the limit of 1 MiB');
    }
  }
  const last = cutter.end();
  if (last.length > 0) yield last.map(plainLine);
}
