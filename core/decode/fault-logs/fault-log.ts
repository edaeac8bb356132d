import { DAY_MS } from '../../base/time';

/** A black box's bytes, as the chip gave them. */
export interface FaultLogDump {
  chip: string;
  /** A UCD's entries, an ADM1266's records, or an LTC's one block; each without its count. */
  records: (readonly number[])[];
  /** A UCD's LOGGED_FAULTS. */
  summary?: readonly number[];
  /** By page, where a value hangs on it. */
  voutModes?: Record<number, number>;
}

export interface LoggedFault {
  /** PMBus's name for it, where it has one. */
  flag: string;
  page: number | null;
  /** With the maker's name for the place: `page 2 (rail 3)`. Empty for a fault of the whole chip. */
  where: string;
  /** By the chip's own clock. Empty where the log does not say. */
  when: string;
  /** What the chip measured then. */
  value: string;
}

export interface LoggedReading {
  name: string;
  page: number | null;
  /** The oldest first. Empty where a round was cut short. */
  values: string[];
}

export interface FaultLog {
  chip: string;
  hasRecords: boolean;
  /** The first is the one that came first. */
  faults: LoggedFault[];
  /** Round by round, up to the fault. */
  readings: LoggedReading[];
  /** Peaks and the like, with one value each. */
  summary: LoggedReading[];
  notes: string[];
}

export interface NamedFaultLog extends FaultLog {
  device: string;
}

export interface LogFamily {
  recordBytes: number;
  /** Why these bytes are no record of this chip, if they are not. */
  objectionTo?(record: readonly number[]): string | undefined;
  decode(dump: FaultLogDump): Partial<FaultLog>;
}

/** A clock that shows less than ten years was never set. */
const LEAST_SET_MS = 3650 * DAY_MS;

export function isSetClock(sinceEpochMs: number): boolean {
  return sinceEpochMs >= LEAST_SET_MS;
}

/** A date, or for a clock that was never set, the time since it started. */
export function formatLogTime(sinceEpochMs: number): string {
  const [date, time] = new Date(sinceEpochMs).toISOString().slice(0, -1).split('T');
  return `${isSetClock(sinceEpochMs) ? date : `day ${Math.floor(sinceEpochMs / DAY_MS)},`} ${time}`;
}

export function setBits(value: number, count: number): number[] {
  return Array.from({ length: count }, (_, bit) => bit).filter((bit) => (value >>> bit) & 1);
}

/** A lost input pulls outputs down, and so does any other fault, but not the reverse. */
export function causesFirst(faults: readonly LoggedFault[]): LoggedFault[] {
  const rank = ({ flag }: LoggedFault): number => (flag === 'VIN_UV_FAULT' ? 0 : flag === 'VOUT_UV_FAULT' ? 2 : 1);
  return [...faults].sort((a, b) => rank(a) - rank(b));
}
