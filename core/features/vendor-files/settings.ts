import { isSteady, keyOf, lookupIn, showValue, slotsOf, type Slot, type Values } from '../bench/chip/registers';
import { fits } from '../bench/model/plan';
import { Code } from '../../chips/pmbus/codes';
import { standardCommand } from '../../chips/pmbus/commands';
import type { ChipDefinition } from '../../hardware/chip-definition';
import type { RegisterValue } from '../../session/console/register-access';
import { InputError } from '../../base/input-error';
import { formatBytes, hex, lowBytesFirst } from '../../base/numbers';
import { didYouMean } from '../../base/suggest';
import { withPlainSpaces, withPlainWidths } from '../../base/text';
import type { CommandWrite, VendorFile } from './config';
import { fusionScript } from './fusion';
import { ltPowerPlayText } from './ltpowerplay';
import { renesasImage, renesasProject } from './renesas';

const FORMATS = [renesasImage, renesasProject, fusionScript, ltPowerPlayText];
const MOST_LINES = 20_000;
/** An empty row, and what a spreadsheet or a chat puts around a file. */
const NO_CONTENT = /^([\s,;"]*|sep=.|```\w*)$/;
const GENERIC = 'pmbus';

/** A file's settings for one chip, by that chip's table. */
export interface Configuration {
  path: string;
  file: VendorFile;
  table: ChipDefinition;
  address: number | null;
  /** Those that the table has, in its order. */
  slots: Slot[];
  values: Values;
  /** The commands that the table lacks, raw, by a key that is the same in any file. */
  others: Map<string, { name: string; text: string }>;
  notes: string[];
}

export interface Choices {
  chips: readonly ChipDefinition[];
  /** The name that the user gave. */
  chip?: string;
  /** The part that the file is to be used with. */
  table?: ChipDefinition;
  /** Which of the file's chips. */
  address?: number;
  /** The one to take if the file has several and none was chosen. */
  likelyAddress?: number;
}

function readVendorFile(text: string, file: string): VendorFile {
  const lines = withPlainSpaces(withPlainWidths(text))
    .split('\n')
    .map((each, index) => ({ text: each.trim(), file, line: index + 1 }))
    .filter((line) => !NO_CONTENT.test(line.text));
  if (lines.length === 0) throw new InputError(file, 'the file is empty');
  if (lines.length > MOST_LINES) throw new InputError(file, "a vendor's file is limited to 20,000 lines");
  const format = FORMATS.find((each) => each.recognises(lines));
  if (format) return format.read(lines);
  const known = "a PowerNavigator project (.txt) or image (.hex), LTpowerPlay's text export or a Fusion script (.csv)";
  throw new InputError(file, `this is not ${known}`);
}

function tableFor(file: VendorFile, path: string, { chips, chip, table }: Choices): ChipDefinition {
  const wanted = table?.name ?? chip;
  const isListed = chips.some(({ name }) => name === file.chip);
  if (wanted !== undefined && file.chip !== undefined && wanted !== file.chip && (isListed || table))
    throw new InputError(path, `this file is for the ${file.chip}, and not for the ${wanted}`);
  const name = wanted ?? (isListed ? (file.chip as string) : GENERIC);
  const found = table ?? chips.find((each) => each.name === name);
  if (found?.framing.kind === 'pmbus') return found;
  const hint = found
    ? ''
    : didYouMean(
        name,
        chips.map((each) => each.name),
      );
  throw new InputError(path, `"${name}" is no PMBus chip of the catalogue${hint}`);
}

function addressIn({ writes }: VendorFile, path: string, { address, likelyAddress }: Choices): number | null {
  const addresses = [...new Set(writes.flatMap((write) => write.address ?? []))];
  if (addresses.length === 0) return null;
  const chosen = address ?? (addresses.length === 1 ? addresses[0] : likelyAddress);
  if (chosen !== undefined && addresses.includes(chosen)) return chosen;
  throw new InputError(
    path,
    `this file is for ${addresses.map((each) => hex(each)).join(', ')}; choose one with --address`,
  );
}

/** The value as the table's row holds it. Undefined if it is of another shape, and so means something else. */
function shaped({ register }: Slot, { value, bytes }: CommandWrite): RegisterValue | undefined {
  if (register.bytes === 'block')
    return typeof value !== 'number' ? value : bytes > 2 ? lowBytesFirst(value, bytes) : undefined;
  return register.bytes === bytes && fits(register, value) ? value : undefined;
}

function addOther({ others }: Configuration, write: CommandWrite): void {
  const { page, phase, code, value, bytes } = write;
  const standard = standardCommand(code)?.name;
  const place = (page ? `page${page}.` : '') + (phase === undefined ? '' : `phase${phase}.`);
  // A maker's command that is written again may be a window on memory, where every write counts.
  let copy = '';
  for (let count = 2; !standard && others.has(place + code + copy); count++) copy = ` #${count}`;
  const text = typeof value === 'number' ? hex(value, 2 * bytes) : formatBytes(value);
  others.set(place + code + copy, {
    name: `${place}${write.name || (standard ?? 'command')} (${hex(code)})${copy}`,
    text,
  });
}

export function readConfiguration(text: string, path: string, choices: Choices): Configuration {
  const file = readVendorFile(text, path);
  const table = tableFor(file, path, choices);
  const address = addressIn(file, path, choices);
  const config: Configuration = {
    path,
    file,
    table,
    address,
    slots: [],
    values: {},
    others: new Map(),
    notes: [...file.notes],
  };
  // A part that the catalogue lacks may use any number format, whatever the standard's usual one is.
  const isForeign = file.chip !== undefined && table.name === GENERIC;
  const slots = isForeign ? [] : slotsOf(table).filter(({ register }) => isSteady(register));
  for (const write of file.writes.filter((each) => each.address === address)) {
    const reached = slots.filter(
      ({ register, page }) =>
        register.address === write.code &&
        write.phase === undefined &&
        (register.page === undefined || (write.page ?? page) === page),
    );
    if (reached.length === 0 || shaped(reached[0], write) === undefined) addOther(config, write);
    else for (const slot of reached) config.values[slot.key] = shaped(slot, write) as RegisterValue;
  }
  config.slots = slots.filter(({ key }) => key in config.values);
  if (file.writes.length + file.inner.length === 0) throw new InputError(path, 'the file holds no settings');
  if (isForeign && !file.isImage)
    config.notes.push(`The catalogue has no ${file.chip}, so values are raw; --chip names a part like it.`);
  else if (table.name === GENERIC && !choices.table && !choices.chip && !file.isImage)
    config.notes.push(
      'The file names no part, so it is read as standard PMBus with LINEAR11 numbers; --chip names the part.',
    );
  return config;
}

/** A file seldom sets VOUT_MODE, so its voltages are in the format of the chip that it is for. */
export function withFormatsOf({ table, values }: Configuration, chip: Values): Values {
  const modes = slotsOf(table).filter(({ register, key }) => register.address === Code.VOUT_MODE && key in chip);
  return {
    ...Object.fromEntries(modes.map(({ register, page }) => [keyOf(register, page), chip[keyOf(register, page)]])),
    ...values,
  };
}

export function shownValue({ table, values }: Configuration, { key, register, page }: Slot): string {
  return showValue(register, values[key], lookupIn(table, values, page));
}
