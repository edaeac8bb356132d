import { dirname } from 'node:path';
import { listed } from '../../core/base/text';
import { requestOf } from '../../core/board/entity-manager/request';
import { toList } from '../../core/features/plant/values';
import type { BoardOptions } from '../options';
import { belongsToApp } from './destination';
import { statusOf } from './files-in-use';
import { isWithin, realPathOf } from './real-path';

const MOST_NAMED = 10;

/**
 * A recording carries what its board's files held, and a board that someone sent can name any file. Gives the warning
 * for those that are neither below the board's folder nor in a place that the user's options name, if there are any.
 */
export function outsideFilesWarning(
  boardPath: string,
  filesRead: Iterable<string>,
  { include = [], entityManager = [], pidConfig }: BoardOptions,
): string | undefined {
  const named = [...include, ...entityManager.map((one) => requestOf(one).path), ...toList(pidConfig)];
  const folders = [dirname(boardPath), ...named].filter(statusOf).map(realPathOf);
  const others = [...filesRead].filter((path) => path !== boardPath && statusOf(path)).map(realPathOf);
  const outside = [...new Set(others)].filter(
    (path) => !folders.some((folder) => isWithin(folder, path)) && !belongsToApp(path),
  );
  if (outside.length === 0) return undefined;
  const names = listed(outside, MOST_NAMED);
  return `the recording holds what the board took from outside its folder: ${names}; check that before you share it`;
}
