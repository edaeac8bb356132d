import type { BoardDescription } from '../../core/board/description';
import type { FileSource } from '../../core/board/files';
import { readBoard, type ReadOptions } from '../../core/board/read-board';
import { diskFiles } from './disk';

export interface LoadOptions extends ReadOptions {
  /** Told of each file that the board is made from, so that they can be watched. */
  onFile?(path: string): void;
}

/** Reads a `.yaml`, `.dts` or `.dtb` file from disk. Throws an InputError. */
export function loadBoard(path: string, { onFile, ...options }: LoadOptions = {}): BoardDescription {
  const files: FileSource = {
    read(name) {
      const bytes = diskFiles.read(name);
      if (bytes) onFile?.(name);
      return bytes;
    },
  };
  return readBoard(path, files, options);
}
