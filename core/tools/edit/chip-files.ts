import { parseDocument } from 'yaml';
import { decodeText, quoted } from '../../base/text';
import { pathBeside, readRequired, type FileSource } from '../../board/files';
import { parseYaml, plainYaml } from '../../board/yaml/document';
import { chipsSection } from '../../features/own-chips/section';
import type { BoardFile, BoardText } from './board-file';
import { inlineOf } from './yaml/pieces';
import { commentsIn } from './yaml/text';

const DOCUMENT_MARK = /^(---|\.\.\.|%YAML.*) *$/;

export interface ChipFile {
  chip: string;
  /** As the board names it. */
  file: string;
}

/** The own chips that a valid text gives by a file's name. */
export function chipFilesOf({ fileName, text }: BoardText): ChipFile[] {
  if (!text.includes(chipsSection.key)) return [];
  const entries = parseYaml(text, fileName).children?.get(chipsSection.key)?.children ?? [];
  return [...entries].flatMap(([chip, { value }]) => (typeof value === 'string' ? { chip, file: value } : []));
}

/** Puts the text of an own chip's file in the place of that file's name. */
export function inlineChip(board: BoardFile, chip: string, files: FileSource): void {
  const path = [chipsSection.key, chip];
  const name = board.writtenAt(path);
  if (typeof name !== 'string') board.fail(`no file is named for the chip ${quoted(chip)}`);
  const text = plainYaml(decodeText(readRequired(files, pathBeside(board.fileName, name)))).trimEnd();
  const piece = {
    inline: inlineOf(parseDocument(text).contents),
    comments: commentsIn(text),
    block: text.split('\n').filter((line) => !DOCUMENT_MARK.test(line)),
  };
  board.changeOnly(path, () => board.yaml.set(path, piece));
}
