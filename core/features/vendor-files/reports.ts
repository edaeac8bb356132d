import { slotsOf, type Values } from '../bench/chip/registers';
import { agrees, differenceOf } from '../bench/model/plan';
import type { Report } from '../../session/console/report';
import { InputError } from '../../base/input-error';
import { hex } from '../../base/numbers';
import { counted, listed } from '../../base/text';
import { shownValue, withFormatsOf, type Configuration } from './settings';

const MISSING = 'not there';
const NAMED = 6;

type Listing = ReadonlyMap<string, { name: string; text: string }>;

function filled(tables: Report['tables']): Report['tables'] {
  return tables.filter(({ rows }) => rows.length > 1);
}

function innerOf({ file }: Configuration): Listing {
  return new Map(file.inner.map((value) => [value.name, value]));
}

function rowsOf(listing: Listing): string[][] {
  return [...listing.values()].map(({ name, text }) => [name, text]);
}

/** What of the file no table reaches. */
export function leftOutOf({ others, file, table }: Configuration): string[] {
  const names = [...others.values()].map(({ name }) => name);
  return [
    names.length > 0 && `${listed(names, NAMED)}, which the table of the ${table.name} lacks`,
    file.inner.length > 0 && `${counted(file.inner.length, 'inner register')}, which no PMBus command reads`,
  ].filter((phrase) => phrase !== false);
}

export function contentsReport(config: Configuration, showsInner: boolean): Report {
  const { file, table, address, slots, others } = config;
  const facts = { ...(address !== null && { Address: hex(address) }), ...file.facts };
  const settings = slots.map((slot) => [slot.key, shownValue(config, slot)]);
  const isUndecoded = slots.some((slot) => slot.register.decode && !shownValue(config, slot).endsWith(')'));
  const notes = [
    ...config.notes,
    isUndecoded &&
      'Some values are raw, as their format hangs on a register that the file does not set, such as VOUT_MODE.',
    !showsInner &&
      file.inner.length > 0 &&
      `--all also lists its ${counted(file.inner.length, file.isImage ? 'record' : 'inner register')}.`,
  ];
  return {
    title: `${file.format}${file.chip || table.name !== 'pmbus' ? ` for the ${file.chip ?? table.name}` : ''}`,
    tables: filled([
      { title: 'The file', rows: [['Fact', 'Value'], ...Object.entries(facts)] },
      { title: 'Settings', rows: [['Register', 'Value'], ...settings] },
      { title: "Commands that the chip's table lacks", rows: [['Command', 'Raw value'], ...rowsOf(others)] },
      { title: 'Inner registers', rows: [['Register', 'Raw value'], ...(showsInner ? rowsOf(innerOf(config)) : [])] },
    ]),
    notes: notes.filter((note) => note !== false),
  };
}

function differing(first: Listing, second: Listing): string[][] {
  return [...new Map([...first, ...second])].flatMap(([key, { name }]) => {
    const [a, b] = [first, second].map((listing) => listing.get(key)?.text ?? MISSING);
    return a === b ? [] : [[name, a, b]];
  });
}

export interface Comparison extends Report {
  differs: boolean;
}

function comparison(subject: string, headings: string[], rows: string[][], notes: string[]): Comparison {
  const title = `${rows.length > 0 ? counted(rows.length, 'difference') : 'No differences'} between ${subject}`;
  return {
    title,
    tables: filled([{ title: 'Differences', rows: [headings, ...rows] }]),
    notes,
    differs: rows.length > 0,
  };
}

export function compareFiles(first: Configuration, second: Configuration): Comparison {
  const { table } = first;
  if (
    table.name !== second.table.name ||
    (first.file.chip ?? second.file.chip) !== (second.file.chip ?? first.file.chip)
  ) {
    const [a, b] = [first, second].map((config) => config.file.chip ?? config.table.name);
    throw new InputError(second.path, `this file is for the ${b}, and ${first.path} for the ${a}`);
  }
  const [subject, headings] = [`${first.path} and ${second.path}`, ['Setting', 'First file', 'Second file']];
  const crcs = [first, second].map(({ file }) => file.facts.CRC as string | undefined);
  const crcRows = crcs[0] === crcs[1] ? [] : [['CRC', ...crcs.map((crc) => crc ?? MISSING)]];
  if (first.file.isImage !== second.file.isImage) {
    if (crcs.includes(undefined))
      throw new InputError(second.path, 'an image and a project are compared by their CRCs, and one has none');
    return comparison(subject, headings, crcRows, [
      'An image is packed, so only the CRCs that the two files state are compared.',
    ]);
  }
  const [a, b] = [withFormatsOf(first, second.values), withFormatsOf(second, first.values)];
  const settings = slotsOf(table)
    .filter((slot) => (slot.key in a && slot.key in b ? !agrees(table, slot, a, b) : slot.key in a || slot.key in b))
    .map((slot) => differenceOf(table, slot, a, b))
    .map(({ key, real, other }) => [key, real, other]);
  const rows = [...settings, ...differing(first.others, second.others), ...differing(innerOf(first), innerOf(second))];
  return comparison(subject, headings, [...rows, ...crcRows], []);
}

/** `held` is what the device has, and `holder` says whether that is the real chip or its model. */
export function compareWithChip(config: Configuration, held: Values, holder: string): Comparison {
  const { table, slots, path } = config;
  const wanted = withFormatsOf(config, held);
  const rows = slots
    .filter((slot) => !(slot.key in held) || !agrees(table, slot, held, wanted))
    .map((slot) => differenceOf(table, slot, held, wanted))
    .map(({ key, real, other }) => [key, real, other]);
  const leftOut = leftOutOf(config).map((phrase) => `Not compared: ${phrase}.`);
  const subject = `${holder} and ${path}, in ${counted(slots.length, 'setting')}`;
  return comparison(subject, ['Register', 'Chip', 'File'], rows, leftOut);
}
