import { InputError } from '../../base/input-error';
import { didYouMean } from '../../base/suggest';
import { counted, listed } from '../../base/text';
import type { ChipsByName } from '../../hardware/chip-definition';
import type { BoardDescription } from '../../hardware/description';
import type { FileSource } from '../files';
import type { JsonObject } from '../jsonc';
import { isMapping } from '../section';
import { readConfigurations, readFolder, type Configuration } from './configuration';
import { partOf } from './devices';
import { Fitter, unmatchedBoard, type Named } from './fitter';
import { KNOWN_TYPES } from './kinds';
import { PLATFORM_KEY, type Platform, type PlatformEntry, type UnmatchedBoard } from './model';
import type { Request } from './request';
import { recordsToPassOver } from './variants';
import { Wiring } from './wiring';

const MOST_LISTED = 8;

const UNSOUND_THRESHOLD =
  'a threshold is ignored without a Value, a Severity from 0 to 4, a Direction "greater than" or "less than" and, ' +
  'for a PSU Type, a Label; see those of';

function hasSoundThresholds({ role, values: { Thresholds = [] } }: PlatformEntry): boolean {
  return [Thresholds].flat().every((one) => {
    const { Value, Severity, Direction, Label } = isMapping(one) ? one : ({} as JsonObject);
    const isKnown =
      [0, 1, 2, 3, 4].some((level) => level === Severity) && /^(greater|less) than$/.test(String(Direction));
    return isKnown && Number.isFinite(Number(Value ?? NaN)) && (role !== 'psu' || Label !== undefined);
  });
}

/** One warning for each thing that is to be said, at the first entry that it holds for. */
function warningsOf(entries: readonly PlatformEntry[]): string[] {
  const groups = new Map<string, { place: string; names: Set<string> }>();
  const say = ({ place }: PlatformEntry, text: string, name: string): void => {
    if (!groups.has(text)) groups.set(text, { place, names: new Set() });
    groups.get(text)?.names.add(name);
  };
  for (const entry of entries) {
    const { name, type, role, stop, notModelled, otherChip } = entry;
    if (stop?.cause === 'disabled') continue;
    if (stop) say(entry, `${stop.reason}, so these are left out`, name);
    else if (role === 'unused') say(entry, 'entries of these Types have no effect here', type);
    else if (notModelled)
      say(entry, `${notModelled}${role === 'device' ? '' : ', so these are values that you set'}`, name);
    else if (otherChip)
      say(entry, `the board's ${otherChip} stays, unless you amend it, where these say ${type}`, name);
    if (!stop && !hasSoundThresholds(entry)) say(entry, UNSOUND_THRESHOLD, name);
    if (!stop && role !== 'unused' && role !== 'value' && !KNOWN_TYPES.has(type)) {
      const hint = notModelled ? didYouMean(type, KNOWN_TYPES.keys()).replace('?', '') : '';
      say(entry, `upstream OpenBMC has no daemon for the Type ${type}${hint}; these are read as if it had`, name);
    }
  }
  return [...groups].map(([text, { place, names }]) => `${place}: ${text}: ${listed([...names], MOST_LISTED)}`);
}

/** Gives the configurations that are fitted whatever their Probe, those left to it, and those passed over. */
function readRequests(
  requests: readonly Request[],
  files: FileSource,
  warnings: string[],
): [Named[], Configuration[], UnmatchedBoard[]] {
  const passedOver: UnmatchedBoard[] = [];
  const offered = new Map<string, Configuration>();
  const namedFiles = new Map<string, { request: Request; records: Configuration[] }>();
  for (const request of requests) {
    const { path, namedAt, bus, address } = request;
    const folder = files.list?.(path);
    if (folder && (bus ?? address) !== undefined)
      throw new InputError(namedAt ?? path, 'a folder has no place; give one for a file in it');
    const records = folder ? readFolder(folder, files, warnings) : readConfigurations(path, files, namedAt);
    for (const record of records) offered.set(record.id, record);
    if (!folder) namedFiles.set(`${records[0].id} ${bus} ${address}`, { request, records });
  }
  const given = new Set([...offered.values()].map(({ name }) => name));
  const named = [...namedFiles.values()].flatMap(({ request, records }) => {
    const left = recordsToPassOver(records, given);
    for (const [record, reason] of left) {
      warnings.push(`${record.place}: ${record.name} is not fitted, since ${reason}`);
      offered.delete(record.id);
      passedOver.push(unmatchedBoard(record, reason));
    }
    return records.filter((record) => !left.has(record)).map((configuration) => ({ configuration, request }));
  });
  for (const { configuration } of named) offered.delete(configuration.id);
  return [named, [...offered.values()], passedOver];
}

/**
 * Fits entity-manager's configurations to a board. The devices that it adds have no names yet. Call what it gives once
 * they have them, and all that amends them has been done.
 */
export function fitPlatform(
  board: BoardDescription,
  chips: ChipsByName,
  requests: readonly Request[],
  files: FileSource,
): () => void {
  const [named, offered, passedOver] = readRequests(requests, files, board.warnings);
  const fitter = new Fitter(new Wiring(board, chips), named);
  const unmatched = [...passedOver, ...fitter.fit(offered)];
  const { boards, entries, devices, frus } = fitter;
  if (boards.length === 0 && requests.length > 0) {
    const cause = `no Probe of ${counted(offered.length, 'configuration')} matches the board`;
    board.warnings.push(`${requests[0].path}: ${cause}; name the files to fit, or give its EEPROMs their "fru"`);
  }
  return () => {
    for (const [one, eeprom] of frus) one.fru = eeprom.name;
    for (const [{ pwm }, device] of devices.pwmDevices) if (pwm && device.chip !== null) pwm.device = device.name;
    for (const [entry, device] of devices.devices) {
      entry.device = device.name;
      if (device.chip === null) entry.notModelled = `the ${partOf(device)} is not modelled`;
    }
    for (const entry of entries) if (entry.role === 'value') entry.notModelled = `${entry.type} is not modelled`;
    const out = new Set(boards.flatMap(({ module, startsPlugged }) => (startsPlugged ? [] : module)));
    board.warnings.push(...warningsOf(entries.filter(({ module }) => !out.has(module))));
    board.sections[PLATFORM_KEY] = { boards, entries, unmatched } satisfies Platform;
  };
}
