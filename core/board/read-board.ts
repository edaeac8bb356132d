import { InputError } from '../sim/input-error';
import { checkBoard } from './checks';
import type { BoardDescription } from './description';
import { chipsOf } from './extensions';
import { normalPath, readRequired, type FileSource } from './files';
import { MAX_DEPTH, tooDeep } from './limits';
import { nameDevices } from './names';
import { decodeText } from './text';
import { readYamlBoard } from './yaml/read';

export interface ReadOptions {
  /** Where a devicetree source's includes are looked for. */
  includeFolders?: readonly string[];
}

/** `extending` are the files that led here, outermost first. */
function readFile(
  fileName: string,
  files: FileSource,
  options: ReadOptions,
  extending: string[] = [],
  namedAt?: string,
): BoardDescription {
  const chain = [...extending, normalPath(fileName)];
  if (extending.includes(normalPath(fileName))) {
    throw new InputError(namedAt ?? fileName, `"extends" goes round in a loop (${chain.join(' > ')}); remove one`);
  }
  if (extending.length > MAX_DEPTH) throw tooDeep(namedAt ?? fileName, 'extended files');
  const text = decodeText(readRequired(files, fileName, namedAt));
  const board = readYamlBoard(text, fileName, files, (base, place) => readFile(base, files, options, chain, place));
  nameDevices(board);
  return board;
}

/** Reads a board in any of its forms, with every file that it names. Throws an InputError. */
export function readBoard(fileName: string, files: FileSource, options: ReadOptions = {}): BoardDescription {
  const board = readFile(fileName, files, options);
  checkBoard(board, chipsOf(board), fileName);
  return board;
}
