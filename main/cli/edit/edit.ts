import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { BoardDescription } from '../../../core/hardware/description';
import { describeDump, readDumps, type Dump } from '../../../core/board/dump';
import { stemOf } from '../../../core/board/files';
import { adviseAddress } from '../../../core/tools/edit/address';
import { applyEdit, type Edit } from '../../../core/tools/edit/edits';
import { Routes } from '../../../core/tools/edit/routes';
import { suggestChips } from '../../../core/tools/edit/suggest-chip';
import { VALUE_GROUPS, type ValueGroup } from '../../../core/tools/edit/values';
import { emptyBoard } from '../../../core/tools/edit/write-yaml';
import { InputError } from '../../../core/base/input-error';
import { programEquipment } from '../../files/equipment';
import { loadSource, saveBoard } from '../../edit/board-source';
import { diskFiles, loadText } from '../../files/disk';
import { openSession } from '../../open-session';
import { printError } from '../exit';
import { printWarnings } from '../open-board';
import { EDIT_USAGES, type EditAction } from './usages';

export interface EditFlags {
  output?: string;
  dump?: string;
  number?: number;
  include?: string[];
}

function refuse(reason: string): never {
  throw new InputError('railbench edit', reason);
}

function wholeNumber(text: string, what: string): number {
  return Number(/^(?:i2c-)?(\d{1,7})$/.exec(text)?.[1] ?? refuse(`"${text}" is not ${what}`));
}

function placeOf(busText: string, text: string, usual?: readonly number[]): { bus: number | 'isa'; address: number } {
  const bus = busText.toLowerCase() === 'isa' ? 'isa' : wholeNumber(busText, 'a bus number, or "isa"');
  const { address, hint } = adviseAddress(text, usual, bus === 'isa');
  if (address === null) refuse(`address ${text}: ${hint}`);
  if (hint) printError(`note: ${hint}`);
  return { bus, address };
}

function valueNamed(key: string): { group: ValueGroup; name: string } {
  const group = VALUE_GROUPS.find((each) => key.startsWith(`${each}.`));
  if (!group) refuse(`"${key}" is not a key; start it with ${VALUE_GROUPS.join(', ')}, as in inputs.temp1`);
  return { group, name: key.slice(group.length + 1) };
}

function chosenDump(file: string, number: number | undefined): Dump {
  const dumps = readDumps(loadText(file), file);
  const dump = dumps[(number ?? 1) - 1];
  if (dump && (number !== undefined || dumps.length === 1)) return dump;
  const choices = dumps.map((each, index) => `\n  ${index + 1}: ${describeDump(each)}`);
  throw new InputError(file, `choose a dump with --number:${choices.join('')}`);
}

function addition([bus, address, named, name]: string[], flags: EditFlags, board: BoardDescription): Edit {
  const chips = programEquipment().chipsOf(board);
  const dump = flags.dump === undefined ? undefined : chosenDump(flags.dump, flags.number);
  const image = dump?.image;
  const given = named === undefined || chips.has(named) ? named : named.toLowerCase();
  const place = placeOf(bus, address, chips.get(given)?.addresses);
  if (given !== undefined) return { kind: 'add', ...place, chip: given, name, image };
  if (!image) refuse('name a CHIP, from `railbench chips`');
  const suggestions = suggestChips(image, place.address, chips.values(), dump?.remarks);
  const [first, second] = suggestions;
  const listed = suggestions.map(({ chip, evidence }) => `\n  ${chip}: ${evidence}`).join('');
  if (!(first?.isIdentified || first?.isNamed) || first.evidence === second?.evidence)
    refuse(`the dump's ID does not settle it; name a CHIP${listed}`);
  printError(`note: taken for ${first.chip}${listed}`);
  return { kind: 'add', ...place, chip: first.chip, image };
}

function editOf(action: Exclude<EditAction, 'new'>, words: string[], flags: EditFlags, board: BoardDescription): Edit {
  const [first, second, third] = words;
  switch (action) {
    case 'name':
      return { kind: 'name-board', name: first };
    case 'add-bus':
    case 'delete-bus': {
      const speed = second === undefined ? {} : { speedHz: wholeNumber(second, 'a clock in Hz') };
      return { kind: action, bus: wholeNumber(first, 'a bus number'), ...speed };
    }
    case 'add':
      return addition(words, flags, board);
    case 'move': {
      const chip = programEquipment()
        .chipsOf(board)
        .get(new Routes(programEquipment(), board).findDevice(first)?.device.chip ?? '');
      return { kind: 'move', device: first, ...placeOf(second, third, chip?.addresses) };
    }
    case 'rename':
      return { kind: 'rename', device: first, name: second };
    case 'set':
    case 'unset':
      return { kind: 'set', device: first, values: [{ ...valueNamed(second), text: third ?? null }] };
    case 'delete':
      return { kind: 'delete', device: first };
  }
}

export async function runEdit(path: string, action: EditAction, words: string[], flags: EditFlags): Promise<void> {
  const wanted = EDIT_USAGES[action].split(' ');
  const isWrongCount = words.length > wanted.length || words.length < wanted.filter((word) => word[0] !== '[').length;
  if (isWrongCount) refuse(`the usage is: railbench edit BOARD ${action} ${EDIT_USAGES[action]}`);
  if (action !== 'add' && flags.dump !== undefined) refuse('--dump goes only with add');
  const around = { equipment: programEquipment(), files: diskFiles, includeFolders: flags.include };
  const target = resolve(flags.output ?? path);
  if (action === 'new') {
    if (existsSync(target)) throw new InputError(flags.output ?? path, 'this file is there already; name another');
    await saveBoard({ fileName: target, text: emptyBoard(words[0] ?? stemOf(path)) }, target, around, false);
    return;
  }
  const source = loadSource(path, around);
  if (!source.isOwnText && flags.output === undefined) {
    const kind = source.isDevicetree ? 'a devicetree' : "entity-manager's file";
    throw new InputError(path, `${kind} is not edited in place; add -o BOARD.yaml`);
  }
  const { leftOut, ...yaml } = source.asYaml();
  const { text, removed, started } = applyEdit(yaml, editOf(action, words, flags, source.board), around, openSession);
  const ownPaths = source.isOwnText ? [path] : [];
  await saveBoard({ fileName: resolve(yaml.fileName), text }, target, around, source.usesCrLf, ownPaths);
  printWarnings({ ...started.board, warnings: [...leftOut, ...started.board.warnings] });
  for (const entry of removed) process.stdout.write(`also removed: ${entry}\n`);
}
