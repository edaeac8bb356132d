/** MFR_FAULT_LOG, by the layouts that the models write too. */
import { LOG_FORMATS, type Cell, type LogFormat } from '../../chips/ltc2978/log-formats';
import { VARIANTS } from '../../chips/ltc2978/variants';
import { Code } from '../../chips/pmbus/codes';
import { decodeNumber, LINEAR11 } from '../../chips/pmbus/formats';
import { STATUS_FIELDS } from '../../chips/pmbus/status';
import { fromLowFirst, hex } from '../../base/numbers';
import { counted } from '../../base/text';
import { formatQuantity } from '../describe';
import { causesFirst } from './fault-log';
import type { FaultLog, FaultLogDump, LogFamily, LoggedFault, LoggedReading } from './fault-log';

export const LtcCode = { RESTORE: 0xeb, STATUS: 0xed, LOG: 0xee } as const;

const TIME_BYTES = 6;
const TIME_STEPS_PER_SECOND = 5000;
const STORED_BY_COMMAND = 0xff;
/** By the low four bits of a controller's source byte. The others give the page. */
const SOURCES: Readonly<Record<number, string | undefined>> = {
  0x0: 'TON_MAX_FAULT',
  0x1: 'VOUT_OV_FAULT',
  0x2: 'VOUT_UV_FAULT',
  0x3: 'IOUT_OC_FAULT',
  0x5: 'OT_FAULT',
  0x6: 'UT_FAULT',
  0x7: 'VIN_OV_FAULT',
  0xa: 'MFR_OT_FAULT',
};
const FAULT_REGISTERS = ['STATUS_INPUT', 'STATUS_TEMPERATURE', 'STATUS_IOUT', 'STATUS_VOUT'] as const;
const UNITS: readonly [RegExp, string][] = [
  [/_V(IN|OUT)/, 'V'],
  [/_I(IN|OUT)/, 'A'],
  [/_P(IN|OUT)/, 'W'],
  [/_TEMPERATURE/, '°C'],
];
const READING_AT: readonly [flag: RegExp, reading: string][] = [
  [/^(VOUT|TON)_/, 'READ_VOUT'],
  [/^IOUT_/, 'READ_IOUT'],
  [/^VIN_/, 'READ_VIN'],
  [/^[OU]T_/, 'READ_TEMPERATURE_1'],
];

interface Value {
  name: string;
  page: number | null;
  /** Undefined where the log begins or ends within it. */
  raw: number | undefined;
}

function widthOf(cell: Cell): number {
  if (typeof cell === 'number') return cell;
  return cell[0].startsWith('STATUS_') && cell[0] !== 'STATUS_WORD' ? 1 : 2;
}

function lengthOf(cells: readonly Cell[]): number {
  return cells.reduce<number>((sum, cell) => sum + widthOf(cell), 0);
}

class LtcLog {
  private readonly format: LogFormat;
  private readonly summary: Value[];
  /** The oldest first. */
  private readonly rounds: Value[][] = [];
  private readonly when: string;

  constructor(
    private readonly chip: string,
    private readonly bytes: readonly number[],
  ) {
    const format = (this.format = LOG_FORMATS[chip] as LogFormat);
    const timeAt = format.opening.length;
    const seconds = fromLowFirst(bytes.slice(timeAt, timeAt + TIME_BYTES)) / TIME_STEPS_PER_SECOND;
    this.when = `${seconds.toFixed(4)} s after the chip started`;
    const start = timeAt + TIME_BYTES + lengthOf(format.summary);
    this.summary = this.valuesAt(format.summary, timeAt + TIME_BYTES, format.summaryOrder, [0, start]);
    const length = lengthOf(format.record);
    // A manager stops wherever it was in a round, so the latest one lacks what it had not reached.
    const missing = VARIANTS[chip].isController ? 0 : length - 1 - bytes[0];
    const end = format.opening[1] === 0xff ? Math.min(format.usedBytes, start + bytes[1]) : format.usedBytes;
    for (let at = start - missing; at < end; at += length) {
      const round = this.valuesAt(format.record, at, 'big', [start, end]);
      if (round.some(({ raw }) => raw)) this.rounds.unshift(round);
    }
  }

  decode(): Partial<FaultLog> {
    const notes: string[] = [];
    const faults = VARIANTS[this.chip].isController ? this.namedFault(notes) : this.flaggedFaults(notes);
    const page = faults[0]?.page;
    const inOrder = (readings: LoggedReading[]): LoggedReading[] =>
      readings.sort(
        (a, b) =>
          Number(b.page === page) - Number(a.page === page) ||
          (a.page ?? -1) - (b.page ?? -1) ||
          (a.name < b.name ? -1 : 1),
      );
    return { faults, readings: inOrder(this.shown(this.rounds)), summary: inOrder(this.shown([this.summary])), notes };
  }

  private valuesAt(cells: readonly Cell[], from: number, order: 'big' | 'little', [first, end]: number[]): Value[] {
    const { pages, hasCurrent } = VARIANTS[this.chip];
    const values = new Map<string, Value>();
    let at = from;
    for (const cell of cells) {
      const [start, stop] = [at, (at += widthOf(cell))];
      if (typeof cell === 'number') continue;
      const [name, page] = cell;
      const own = start >= first && stop <= end ? this.bytes.slice(start, stop) : undefined;
      const isShared = /_[VIP]IN|_INPUT|_2$/.test(name) || (name.includes('TEMPERATURE') && !hasCurrent) || pages === 1;
      const raw = own && fromLowFirst(order === 'big' ? own.reverse() : own);
      values.set(String(cell), { name, page: isShared ? null : page, raw });
    }
    return [...values.values()];
  }

  private text({ name, raw }: Value): string {
    if (raw === undefined) return '';
    const [, unit] = (!name.startsWith('STATUS_') && UNITS.find(([pattern]) => pattern.test(name))) || [];
    if (!unit) return hex(raw, name === 'STATUS_WORD' ? 4 : 2);
    const value = name.includes('VOUT') ? raw * 2 ** VARIANTS[this.chip].voutExponent : decodeNumber(raw, LINEAR11);
    return formatQuantity({ value, unit });
  }

  /** A status that is clear throughout is left out. */
  private shown(rounds: readonly Value[][]): LoggedReading[] {
    return (rounds[0] ?? []).flatMap(({ name, page }, index) => {
      const values = rounds.map((round) => round[index]);
      const isDull = name.startsWith('STATUS_') && !values.some(({ raw }) => raw);
      return isDull ? [] : [{ name, page, values: values.map((value) => this.text(value)) }];
    });
  }

  /** Its value is the last one read up to that round. */
  private fault(flag: string, page: number | null, when: string, round: number): LoggedFault {
    const [, reading] = READING_AT.find(([pattern]) => pattern.test(flag)) ?? [];
    const values = this.rounds.slice(0, round + 1).flat();
    const value = values.findLast(
      (each) => each.name === reading && (each.page ?? page) === page && each.raw !== undefined,
    );
    return { flag, page, where: page === null ? '' : `page ${page}`, when, value: value ? this.text(value) : '' };
  }

  private namedFault(notes: string[]): LoggedFault[] {
    const source = this.bytes[this.format.opening.indexOf('source')];
    if (source === STORED_BY_COMMAND) {
      notes.push(`MFR_FAULT_LOG_STORE wrote this log ${this.when}, and no fault did.`);
      return [];
    }
    const flag = SOURCES[source & 0xf] ?? `FAULT_SOURCE_${hex(source)}`;
    const isShared = VARIANTS[this.chip].pages === 1 || /^(VIN|MFR)_/.test(flag);
    return [this.fault(flag, isShared ? null : source >> 4, this.when, this.rounds.length)];
  }

  /** A manager names no fault, so the rounds' status tells which came first. The summary's is the latest. */
  private flaggedFaults(notes: string[]): LoggedFault[] {
    const last = this.rounds.length - 1;
    const rounds = [...this.rounds.slice(0, -1), [...(this.rounds[last] ?? []), ...this.summary]];
    const faults = new Map<string, LoggedFault>();
    for (const [index, round] of rounds.entries()) {
      const when = index >= last ? this.when : `${counted(last - index, 'round')} before ${this.when}`;
      const seen = round.flatMap(({ name, page, raw = 0 }) => {
        const register = FAULT_REGISTERS.find((each) => each === name);
        const flags = register ? STATUS_FIELDS[Code[register]].filter(({ bit }) => (raw >> bit) & 1) : [];
        return flags
          .filter((flag) => flag.name.endsWith('_FAULT'))
          .map((flag) => this.fault(flag.name, page, when, index));
      });
      const wasClear = faults.size === 0;
      for (const fault of causesFirst(seen)) {
        if (!faults.has(fault.flag + fault.where)) faults.set(fault.flag + fault.where, fault);
      }
      if (wasClear && faults.size > 1)
        notes.push('Several faults first show in one round; the likeliest cause is put first.');
      if (index === 0 && last > 0 && faults.size > 0)
        notes.push(
          'The first fault is already flagged in the oldest round, so it may be an old one that was never cleared.',
        );
    }
    if (faults.size === 0) notes.push(`The log was taken ${this.when}, and no status in it shows a fault.`);
    return [...faults.values()];
  }
}

function familyOf(chip: string, format: LogFormat): LogFamily {
  return {
    recordBytes: format.bytes,
    objectionTo(record) {
      if (!VARIANTS[chip].isController)
        return record[0] < lengthOf(format.record) ? undefined : 'its first byte is no place in a round';
      const isMarked = String.fromCharCode(record[0], record[1]) === 'LT';
      return isMarked === format.opening.length > 1
        ? undefined
        : `it ${isMarked ? 'begins' : 'does not begin'} with "LT"`;
    },
    decode: ({ records }: FaultLogDump) => (records.length > 0 ? new LtcLog(chip, records[0]).decode() : {}),
  };
}

export const LTC_LOGS: Readonly<Record<string, LogFamily>> = Object.fromEntries(
  Object.entries(LOG_FORMATS).map(([chip, format]) => [chip, familyOf(chip, format as LogFormat)]),
);

/** The part that gives this MFR_SPECIAL_ID, if its log is known. */
export function ltcNamedBy(specialId: number): string | undefined {
  return Object.keys(LTC_LOGS).find((chip) => VARIANTS[chip].ids.includes(specialId >> 4));
}
