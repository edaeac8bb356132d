import type { BoardDescription } from '../../core/hardware/description';
import type { Session } from '../../core/session/session';
import { readingWith, type FileSource } from '../../core/board/files';
import { readBoard } from '../../core/board/read-board';
import { bridgingCommands } from '../../core/features/bench/stored/sections';
import { programEquipment } from '../files/equipment';
import { diskFiles } from '../files/disk';
import { outsideFilesWarning } from '../files/outside-files';
import { startBoard } from '../open-session';
import { Failure, printError } from './exit';
import type { BoardOptions } from '../options';

const outsideWarnings = new WeakMap<Session, () => string | undefined>();

export function printWarnings({ warnings }: BoardDescription): void {
  for (const warning of warnings) printError(`warning: ${warning}`);
}

/** The board of a BOARD argument. Under `--strict`, its warnings end the program. */
export function readBoardArgument(
  file: string,
  { include, entityManager, pidConfig, strict }: BoardOptions,
  files: FileSource = diskFiles,
): BoardDescription {
  const board = readBoard(programEquipment(), file, files, { includeFolders: include, entityManager, pidConfig });
  if (!strict || board.warnings.length === 0) return board;
  printWarnings(board);
  throw new Failure(`${file}: --strict allows no warnings`);
}

/** Opens a BOARD argument, with its drivers bound and its warnings printed. */
export function openBoard(file: string, options: BoardOptions): Session {
  const named = new Set<string>();
  const board = readBoardArgument(
    file,
    options,
    readingWith(diskFiles, (path) => (named.add(path), diskFiles.read(path))),
  );
  printWarnings(board);
  const session = startBoard(board, options);
  outsideWarnings.set(session, () => outsideFilesWarning(file, named, options));
  return session;
}

/** The same, for a subcommand that connects no adapter by itself. Models must not pass for the real chips. */
export function openAsModels(file: string, options: BoardOptions): Session {
  const session = openBoard(file, options);
  const [bridge] = bridgingCommands(session.board);
  if (bridge) printError(`warning: ${bridge.place}: this command connects no bridges, so those chips are models`);
  return session;
}

/** What to tell someone who records a session that `openBoard` gave. */
export function outsideFilesWarningOf(session: Session): string | undefined {
  return outsideWarnings.get(session)?.();
}
