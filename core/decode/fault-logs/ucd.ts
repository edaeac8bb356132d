/** LOGGED_FAULT_DETAIL and LOGGED_FAULTS, by TI's SLVUAW9C and as aristanetworks/sonic reads them. */
import { DAY_MS } from '../../base/time';
import { VARIANTS } from '../../chips/ucd9000/variants';
import { bitField, fromHighFirst, fromLowFirst, hex, signed } from '../../base/numbers';
import { formatQuantity } from '../describe';
import { formatLogTime, isSetClock, setBits } from './fault-log';
import type { FaultLog, FaultLogDump, LogFamily, LoggedFault } from './fault-log';

export const UcdCode = { SUMMARY: 0xea, INDEX: 0xeb, DETAIL: 0xec, DEVICE_ID: 0xfd } as const;

const DAYS_BEFORE_1970 = 719_162;
const DAYS_FROM_1970_TO_2000 = 10_957;
const GPI_FAULT = 9;
/** By an entry's fault type, and by the bits of a rail's byte in LOGGED_FAULTS. */
const RAIL_FAULTS = [
  ...['VOUT_OV_FAULT', 'VOUT_UV_FAULT', 'TON_MAX_FAULT', 'IOUT_OC_FAULT', 'IOUT_UC_FAULT', 'OT_FAULT'],
  ...['SEQ_ON_TIMEOUT', 'SEQ_OFF_TIMEOUT'],
];
const CHIP_FAULTS: Readonly<Record<number, string | undefined>> = {
  1: 'SYSTEM_WATCHDOG_TIMEOUT',
  2: 'RESEQUENCE_ERROR',
  3: 'WATCHDOG_TIMEOUT',
};

export interface UcdEntry {
  isPaged: boolean;
  type: number;
  /** Its page, or its GPI. */
  index: number;
  days: number;
  milliseconds: number;
  value: number;
}

export function ucdEntry(bytes: readonly number[]): UcdEntry {
  const [time, kind] = [0, 4].map((start) => fromHighFirst(bytes.slice(start, start + 4)));
  const place =
    bytes.length === 12
      ? { index: bitField(time, 27, 5), milliseconds: bitField(time, 0, 27), days: bitField(kind, 11, 16) }
      : { index: bitField(kind, 23, 4), milliseconds: time, days: bitField(kind, 0, 23) };
  return {
    ...place,
    isPaged: bitField(kind, 31) === 1,
    type: bitField(kind, 27, 4),
    value: fromLowFirst(bytes.slice(8)),
  };
}

export function holdsVoltage({ isPaged, type }: UcdEntry): boolean {
  return isPaged && type <= 1;
}

function placeOf({ isPaged, type, index }: Pick<UcdEntry, 'isPaged' | 'type' | 'index'>): LoggedFault {
  const blank = { page: null, where: '', when: '', value: '' };
  const unknown = `FAULT_TYPE_${type}`;
  if (isPaged)
    return { ...blank, flag: RAIL_FAULTS[type] ?? unknown, page: index, where: `page ${index} (rail ${index + 1})` };
  if (type === GPI_FAULT) return { ...blank, flag: 'GPI_FAULT', where: `GPI ${index + 1}` };
  return { ...blank, flag: CHIP_FAULTS[type] ?? unknown };
}

/** A UCD90320 counts from 2000. The others keep the days that their host has set, from whatever start it chose. */
function timeOf({ days, milliseconds }: UcdEntry, isWide: boolean, notes: Set<string>): string {
  const elapsedMs = days * DAY_MS + milliseconds;
  if (!isSetClock(elapsedMs)) {
    notes.add(
      "Days count from the start of the chip's clock, which seems not to have been set. It starts again with the chip.",
    );
    return formatLogTime(elapsedMs);
  }
  if (isWide) return formatLogTime(elapsedMs + DAYS_FROM_1970_TO_2000 * DAY_MS);
  const isFromYearOne = days >= DAYS_BEFORE_1970;
  notes.add(`The host sets the clock, and its days are taken to count from the year ${isFromYearOne ? 1 : 1970}.`);
  return formatLogTime(elapsedMs - (isFromYearOne ? DAYS_BEFORE_1970 * DAY_MS : 0));
}

function valueOf(entry: UcdEntry, { voutModes = {} }: FaultLogDump, notes: Set<string>): string {
  if (!holdsVoltage(entry)) return entry.value === 0 ? '' : hex(entry.value, 4);
  const mode = voutModes[entry.index] as number | undefined;
  if (mode !== undefined && mode < 0x20)
    return formatQuantity({ value: (entry.value % 0x10000) * 2 ** signed(mode, 5), unit: 'V' });
  notes.add("A voltage is shown raw where its page's VOUT_MODE is not known.");
  return hex(entry.value, 4);
}

/** The other parts order these bytes differently, and no source gives how. */
function summarised({ chip, summary }: FaultLogDump): LoggedFault[] {
  const variant = VARIANTS[chip];
  if (!variant || summary?.length !== 1 + variant.gpis / 8 + variant.loggedRails) return [];
  const rails = summary.slice(-variant.loggedRails);
  const gpis = fromLowFirst(summary.slice(1, -variant.loggedRails));
  return [
    ...setBits(summary[0] & 0x0e, 8).map((type) => ({ isPaged: false, type, index: 0 })),
    ...setBits(gpis, variant.gpis).map((index) => ({ isPaged: false, type: GPI_FAULT, index })),
    ...rails.flatMap((byte, index) => setBits(byte, 8).map((type) => ({ isPaged: true, type, index }))),
  ].map(placeOf);
}

function decode(dump: FaultLogDump): Partial<FaultLog> {
  const notes = new Set<string>();
  const detailed = dump.records.map((bytes) => {
    const entry = ucdEntry(bytes);
    return { ...placeOf(entry), when: timeOf(entry, bytes.length === 12, notes), value: valueOf(entry, dump, notes) };
  });
  const others = summarised(dump).filter(
    ({ flag, where }) => !detailed.some((one) => one.flag === flag && one.where === where),
  );
  if (others.length > 0)
    notes.add('A fault with no time is only a bit of LOGGED_FAULTS, which does not tell when it came.');
  if (detailed.length > 0) notes.add('A UCD keeps the value at each fault, and no readings from before it.');
  return { faults: [...detailed, ...others], notes: [...notes], hasRecords: detailed.length + others.length > 0 };
}

function family(recordBytes: number): LogFamily {
  return {
    recordBytes,
    objectionTo: (record) => (ucdEntry(record).milliseconds < DAY_MS ? undefined : 'its time of day is past 24 hours'),
    decode,
  };
}

export const UCD_LOGS = { ucd9090: family(10), ucd90120: family(10), ucd90160: family(10), ucd90320: family(12) };
