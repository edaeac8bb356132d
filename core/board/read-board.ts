import { InputError } from '../base/input-error';
import { checkBoard } from './checks';
import type { BoardDescription } from '../hardware/description';
import { isBlob, readBlob } from './devicetree/blob';
import { describeDevicetree } from './devicetree/describe';
import { readSource } from './devicetree/source/read';
import { isConfigurationText } from './entity-manager/configuration';
import { fitPlatform } from './entity-manager/read';
import { requestOf, requestsSection, type Request } from './entity-manager/request';
import { normalPath, readRequired, stemOf, type FileSource } from './files';
import { MAX_DEPTH, tooDeep } from './limits';
import { nameDevices } from './names';
import { sectionOf } from './section';
import { decodeText } from '../base/text';
import { readYamlBoard } from './yaml/read';
import type { Equipment, KeyOptions } from './equipment';

export interface ReadOptions extends KeyOptions {
  /** Where a devicetree source's includes are looked for. */
  includeFolders?: readonly string[];
  /** entity-manager's files and folders, each as `--entity-manager` takes it. */
  entityManager?: readonly string[];
  /** Gives the board as it is before any of entity-manager's files is fitted. */
  leavesPlatformOut?: boolean;
}

function boardText(bytes: Uint8Array, fileName: string): string {
  const text = decodeText(bytes);
  const fail = (cause: string): never => {
    throw new InputError(fileName, `${cause}; a board is a .yaml, .dts or .dtb file`);
  };
  if (text.trim() === '') fail('the file is empty');
  if (/\.dtbo?$/i.test(fileName) && !text.includes('/dts-v1/'))
    fail('this is not a devicetree blob, which starts with d0 0d fe ed');
  if (text.includes('\0')) fail('this is neither text nor a devicetree blob');
  if (!text.includes('railbench') && /0,8 +1,9|0 +1 +2 +3 .*0123456789abcdef/.test(text.slice(0, 2000))) {
    fail('this is a register dump, which goes under a device as "dump"');
  }
  return text;
}

/** By its extension or, where that says nothing, by its look. */
function isSource(text: string, fileName: string): boolean {
  if (/\.(dts[io]?|overlay)$/i.test(fileName)) return true;
  return !/\.(ya?ml|json)$/i.test(fileName) && /\/dts-v1\/|^(\/|&\w+) *\{/m.test(text);
}

export function isDevicetree(bytes: Uint8Array, fileName: string): boolean {
  return isBlob(bytes) || isSource(decodeText(bytes), fileName);
}

export function isConfiguration(bytes: Uint8Array, fileName: string): boolean {
  return !isBlob(bytes) && isConfigurationText(decodeText(bytes), fileName);
}

/** `later` takes what must wait until entity-manager's devices are there. `extending` are the files that led here, outermost first. */
function readFile(
  equipment: Equipment,
  fileName: string,
  files: FileSource,
  options: ReadOptions,
  later: (() => void)[],
  extending: string[] = [],
  namedAt?: string,
): BoardDescription {
  const chain = [...extending, normalPath(fileName)];
  if (extending.includes(normalPath(fileName))) {
    throw new InputError(namedAt ?? fileName, `"extends" goes round in a loop (${chain.join(' > ')}); remove one`);
  }
  if (extending.length > MAX_DEPTH) throw tooDeep(namedAt ?? fileName, 'extended files');
  const bytes = readRequired(files, fileName, namedAt);
  const text = isBlob(bytes) ? undefined : boardText(bytes, fileName);
  const asked = (options.entityManager ?? []).map(requestOf);
  const asking = (start: BoardDescription, requests: Request[]): BoardDescription =>
    requests.length > 0 ? { ...start, sections: { ...start.sections, [requestsSection.key]: requests } } : start;
  const empty = { name: stemOf(fileName), buses: [], isa: [], sections: {}, warnings: [] };
  let board: BoardDescription;
  if (text === undefined) board = asking(describeDevicetree(equipment, readBlob(bytes, fileName)), asked);
  else if (isConfigurationText(text, fileName)) board = asking(empty, [{ path: fileName, namedAt }, ...asked]);
  else if (isSource(text, fileName))
    board = asking(describeDevicetree(equipment, readSource(text, fileName, files, options.includeFolders)), asked);
  else {
    const readExtended = (base: string, place: string): BoardDescription =>
      readFile(equipment, base, files, options, later, chain, place);
    board = readYamlBoard(equipment, text, fileName, files, readExtended, asking(empty, asked), later);
  }
  nameDevices(board, equipment.chips);
  return board;
}

/** Reads a board in any of its forms, with every file that it names. Throws an InputError. */
export function readBoard(
  equipment: Equipment,
  fileName: string,
  files: FileSource,
  options: ReadOptions = {},
): BoardDescription {
  const later: (() => void)[] = [];
  const board = readFile(equipment, fileName, files, options, later);
  const requests = sectionOf(board, requestsSection);
  if (requests && !options.leavesPlatformOut) {
    const finish = fitPlatform(board, equipment.chipsOf(board), requests, files);
    nameDevices(board, equipment.chips);
    for (const amend of later) {
      amend();
      nameDevices(board, equipment.chips);
    }
    finish();
  }
  board.hasDebugfs = true;
  for (const feature of equipment.features) feature.takeOptions?.(board, options, files);
  const chips = equipment.chipsOf(board);
  checkBoard(board, chips, fileName);
  for (const feature of equipment.features) feature.completeBoard?.(board, chips);
  return board;
}
