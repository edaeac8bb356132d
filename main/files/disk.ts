import { closeSync, fstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { readRequired, type FileSource } from '../../core/board/files';
import { fileTooLarge, MAX_FILE_BYTES } from '../../core/board/limits';
import { decodeText } from '../../core/base/text';
import { InputError } from '../../core/base/input-error';
import { noteInput, statusOf } from './files-in-use';
import { readFailure } from './system-error';

const CHUNK_BYTES = 256 * 1024;
const MOST_FOLDER_ENTRIES = 10_000;
const ABSENT = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'];
const CAUSES: Record<string, string> = {
  EISDIR: 'this is a folder; name a file in it',
  EACCES: "permission denied; check the file's mode and owner",
};

/** Opens a file for reading, and from then on no output can take its place. */
export function openInput(path: string): number {
  const descriptor = openSync(path, 'r');
  noteInput(path);
  return descriptor;
}

/** The start of the file that an output would replace, which does not make it an input. Empty if there is none. */
export function peekAtOutput(path: string, lengthBytes: number): Buffer {
  const bytes = Buffer.alloc(lengthBytes);
  if (!statusOf(path)?.isFile()) return bytes.subarray(0, 0);
  const descriptor = openSync(path, 'r');
  try {
    return bytes.subarray(0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/** In pieces, because a pipe or a device does not tell its size. */
function readWithinLimit(descriptor: number, path: string): Uint8Array {
  if (fstatSync(descriptor).size > MAX_FILE_BYTES) throw fileTooLarge(path);
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  const pieces: Buffer[] = [];
  for (let total = 0; total <= MAX_FILE_BYTES;) {
    const count = readSync(descriptor, chunk);
    if (count === 0) return Buffer.concat(pieces);
    pieces.push(Buffer.from(chunk.subarray(0, count)));
    total += count;
  }
  throw fileTooLarge(path);
}

/** Hidden entries and links to folders are passed over. */
function addFilesBelow(folder: string, found: string[], seen = { entries: 0 }): string[] {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.name.startsWith('.')) continue;
    if (++seen.entries > MOST_FOLDER_ENTRIES) throw new RangeError('too many entries');
    const path = join(folder, entry.name);
    if (entry.isDirectory()) addFilesBelow(path, found, seen);
    else if (entry.isFile() || statusOf(path)?.isFile()) found.push(path);
  }
  return found;
}

/** The machine's own files, up to the size limit of a board or a dump. */
export const diskFiles: FileSource = {
  read(path) {
    let descriptor: number | undefined;
    try {
      descriptor = openInput(path);
      return readWithinLimit(descriptor, path);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      if (ABSENT.includes(code)) return undefined;
      throw CAUSES[code] ? new InputError(path, CAUSES[code]) : readFailure(path, error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  },
  list(path) {
    try {
      return statusOf(path)?.isDirectory() ? addFilesBelow(path, []).sort() : undefined;
    } catch (error) {
      if (error instanceof RangeError)
        throw new InputError(path, 'this folder holds more than the limit of 10,000 files; name one inside it');
      const { code = '' } = error as NodeJS.ErrnoException;
      throw CAUSES[code] ? new InputError(path, CAUSES[code]) : readFailure(path, error);
    }
  },
};

/** A text file of at most 16 MiB, however it was saved. Throws an InputError. */
export function loadText(path: string): string {
  return decodeText(readRequired(diskFiles, path));
}
