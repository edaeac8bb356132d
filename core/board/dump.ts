import { InputError } from '../sim/input-error';
import type { RegisterImage } from './description';

export interface Dump {
  image: RegisterImage;
}

/** Reads `i2cdump` output. */
export function readDumps(text: string, fileName: string): Dump[] {
  const width = text.includes('0,8') ? 'word' : 'byte';
  const cells = Array<number | null>(256).fill(null);
  const rows = [...text.matchAll(/^[> ]*([\da-f]{2}): (.*)$/gm)];
  if (rows.length === 0) throw new InputError(fileName, 'no i2cdump rows found');
  for (const [, start, row] of rows) {
    const words = row
      .trim()
      .split(/ +/)
      .slice(0, width === 'word' ? 8 : 16);
    words.forEach(
      (word, index) => (cells[parseInt(start, 16) + index] = word.startsWith('X') ? null : parseInt(word, 16)),
    );
  }
  return [{ image: { width, cells } }];
}
