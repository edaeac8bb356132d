import { resolve } from 'node:path';
import type { BoardDescription } from '../../core/hardware/description';
import { requestOf } from '../../core/board/entity-manager/request';
import { readingWith, readRequired } from '../../core/board/files';
import { isConfiguration, isDevicetree, readBoard } from '../../core/board/read-board';
import { decodeText } from '../../core/base/text';
import { type BoardText, type Surroundings } from '../../core/tools/edit/board-file';
import { platformBoard } from '../../core/tools/edit/platform-board';
import { relocated } from '../../core/tools/edit/relocate';
import { devicetreeAsYaml } from '../../core/tools/edit/write-yaml';
import { InputError } from '../../core/base/input-error';
import { isSameFile } from '../files/files-in-use';
import { writeWhole } from '../files/output-file';

/** A board file of any form, ready to be edited. */
export interface BoardSource {
  board: BoardDescription;
  isDevicetree: boolean;
  /** The file is all of the board, in YAML. */
  isOwnText: boolean;
  usesCrLf: boolean;
  /** Its own text or else the same board in YAML, with what that cannot hold. */
  asYaml(): BoardText & { leftOut: string[] };
}

export function loadSource(
  path: string,
  around: Surroundings,
  entityManager: readonly string[] = [],
  pidConfig?: string,
): BoardSource {
  const bytes = readRequired(around.files, path);
  // A pipe can be read only once.
  const read = (name: string): Uint8Array | undefined => (name === path ? bytes : around.files.read(name));
  const board = readBoard(around.equipment, path, readingWith(around.files, read), {
    ...around,
    entityManager,
    pidConfig,
  });
  if (entityManager.length > 0 || pidConfig !== undefined || isConfiguration(bytes, path)) {
    const requests = entityManager.map(requestOf).map((request) => ({ ...request, path: resolve(request.path) }));
    const fileName = resolve(`${path.replace(/\.\w+$/, '')}${/\.ya?ml$/i.test(path) ? '-platform' : ''}.yaml`);
    const wrapper = {
      ...platformBoard(fileName, resolve(path), requests, pidConfig && resolve(pidConfig)),
      leftOut: [],
    };
    return { board, isDevicetree: false, isOwnText: false, usesCrLf: false, asYaml: () => wrapper };
  }
  const isTree = isDevicetree(bytes, path);
  let yaml: ReturnType<BoardSource['asYaml']> | undefined;
  return {
    board,
    isDevicetree: isTree,
    isOwnText: !isTree,
    usesCrLf: !isTree && bytes.includes(0x0d),
    asYaml: () =>
      (yaml ??= isTree
        ? { fileName: `${path.replace(/\.\w+$/, '')}.yaml`, ...devicetreeAsYaml(around.equipment, board) }
        : { fileName: path, text: decodeText(bytes), leftOut: [] }),
  };
}

/**
 * Writes a board whole or not at all, and gives it as it now stands. Both file names are absolute. Of the files that
 * have been read it may replace only `ownPaths`, the YAML files that it came from or was saved in.
 */
export async function saveBoard(
  source: BoardText,
  path: string,
  around: Surroundings,
  usesCrLf: boolean,
  ownPaths: readonly string[] = [],
): Promise<BoardText> {
  if (/\.dt[bs][io]?$/i.test(path)) throw new InputError(path, 'a board is saved as YAML; end its name in .yaml');
  const moved = relocated(source, path, around);
  const existing = ownPaths.some((own) => isSameFile(own, path)) ? 'update' : 'replace';
  writeWhole(path, usesCrLf ? moved.text.replaceAll('\n', '\r\n') : moved.text, { existing });
  return moved;
}
