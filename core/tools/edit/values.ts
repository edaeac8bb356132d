import { z } from 'zod';
import { unitOf, valueFault } from '../../board/known-properties';
import { isMapping } from '../../board/section';
import { quoted } from '../../base/text';
import type { PlacedDevice } from '../../board/walk';
import { isTextual } from '../../board/yaml/typed-properties';
import { asFitted, type ChipDefinition, type InputSpec } from '../../hardware/chip-definition';
import type { PropertyValue } from '../../hardware/description';
import type { BoardFile } from './board-file';
import { list, scalar, type Piece } from './yaml/pieces';

/** The keys of a device that hold values by name. */
export const VALUE_GROUPS = ['inputs', 'properties', 'fitted', 'parameters'] as const;
export type ValueGroup = (typeof VALUE_GROUPS)[number];

export const valueChangeSchema = z.strictObject({
  group: z.enum(VALUE_GROUPS),
  name: z.string().max(1000),
  /** As a person types it. Null takes it out of the file. */
  text: z.string().max(10_000).nullable(),
});

export type ValueChange = z.infer<typeof valueChangeSchema>;

export interface ValueRow {
  group: ValueGroup;
  name: string;
  unit: string;
  /** What this file says, or '' for nothing. */
  text: string;
  /** What holds where it says nothing, or '' if that is not known. */
  fallback: string;
}

const NUMBER = /^([+-]?(\d+(?:\.\d*)?|\.\d+)(e[+-]?\d+)?|0x[\da-f]+)$/i;
const PROPERTY_NAME = /^[a-z#][\w,.+?#@-]*$/i;

const isNumber = (word: string): boolean => NUMBER.test(word) && Number.isFinite(Number(word));

function numberPiece(word: string): Piece {
  return { inline: /^0x/i.test(word) ? word.toLowerCase() : String(Number(word)) };
}

function chipOf(file: BoardFile, { device }: PlacedDevice): ChipDefinition | undefined {
  return file.routes.chips.get(device.chip ?? '');
}

function inputsOf(file: BoardFile, { device }: PlacedDevice): readonly InputSpec[] {
  const chip = device.image ? undefined : file.routes.chips.get(device.chip ?? '');
  return asFitted(chip, device)?.inputs ?? [];
}

/** Takes a value as YAML or a devicetree spells it: `2000`, `<1 2>`, `[1, 2]`, `"text"`, `true`. */
function pieceOf(file: BoardFile, placed: PlacedDevice, { group, name }: ValueChange, typed: string): Piece {
  const text = typed.trim().replace(/;$/, '').replaceAll('−', '-');
  const refuse = (advice: string): never => file.fail(`${name}: ${quoted(typed)} is not a number; write ${advice}`);
  if (group === 'inputs') return isNumber(text) ? numberPiece(text) : refuse('one as 24.5, with no unit');
  const check = (value: PropertyValue): void => {
    const fault = valueFault(chipOf(file, placed), group, name, value);
    if (fault) file.fail(`${name}: ${fault}`);
  };
  const checked = (value: string | boolean): Piece => {
    check(value);
    return scalar(value);
  };
  if (/^".*"$/.test(text)) return checked(text.slice(1, -1));
  if (isTextual(name)) return scalar(typed.trim());
  if (/^(true|false)$/i.test(text)) return checked(text.toLowerCase() === 'true');
  const inBrackets = /^[<[](.*)[>\]]$/.exec(text)?.[1];
  const words = inBrackets?.trim().split(/\s*,\s+|\s+/) ?? [text];
  if (words.every(isNumber)) {
    check(words.length === 1 ? Number(words[0]) : words.map(Number));
    return words.length === 1 ? numberPiece(words[0]) : list(words.map(numberPiece));
  }
  // A driver ignores text where it wants a number, so `2,000` and `2 mΩ` must not pass as text.
  const isText = inBrackets === undefined && !/^[+-]?\.?\d|^$/.test(text);
  if (isText) return checked(text);
  const unit = unitOf(chipOf(file, placed), group, name);
  return refuse(unit ? `it in ${unit}, with no unit` : 'one as 2000, several as <1 2>, or text in double quotes');
}

export function changeValue(file: BoardFile, placed: PlacedDevice, change: ValueChange): void {
  const { group, name, text } = change;
  const groupPath = [...file.entryOf(placed), group];
  const path = [...groupPath, name];
  if (group !== 'inputs' && !PROPERTY_NAME.test(name)) file.fail(`${quoted(name)} cannot be the name of a property`);
  if (isMapping(placed.device[group]?.[name])) file.fail(`${name} is a child node; edit it in the board's text`);
  if (text !== null) return file.changeOnly(path, () => file.yaml.set(path, pieceOf(file, placed, change, text)));
  if (!file.yaml.has(path)) file.fail(`this file does not itself give ${placed.device.name} ${group}.${name}`);
  file.changeOnly(path, () => file.yaml.remove(file.yaml.sizeOf(groupPath) === 1 ? groupPath : path));
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return `<${value.join(' ')}>`;
  return value === undefined ? '' : String(value ?? true);
}

const isEditable = (value: unknown): boolean =>
  !isMapping(value) && !(Array.isArray(value) && value.some((cell) => typeof cell !== 'number'));

/** Every input of a device, and each other value that it has or that is in `offered`. */
export function valueRows(
  file: BoardFile,
  placed: PlacedDevice,
  offered: Partial<Record<ValueGroup, Iterable<string>>>,
): ValueRow[] {
  const inputs = new Map(inputsOf(file, placed).map((input) => [input.name, input]));
  return VALUE_GROUPS.flatMap((group) => {
    const present = placed.device[group] ?? {};
    const written = file.writtenAt([...file.entryOf(placed), group]);
    const own = isMapping(written) ? written : {};
    const names = group === 'inputs' ? inputs.keys() : [...Object.keys(present), ...(offered[group] ?? [])];
    // An EEPROM's `fru` and `contents` keys end up in `fitted`.
    const shown = [...new Set(names)].filter((name) => isEditable(present[name]) && name !== 'contents');
    return shown.map((name) => {
      const input = group === 'inputs' ? inputs.get(name) : undefined;
      const fallback = name in own ? '' : textOf(present[name] ?? input?.healthy);
      const unit = group === 'inputs' ? input?.unit : unitOf(chipOf(file, placed), group, name);
      return { group, name, unit: unit ?? '', text: textOf(own[name]), fallback };
    });
  });
}
