/** The fault log in flash, and the clock that dates its entries. */
import { fromHighFirst, lowBytesFirst, range } from '../../base/numbers';
import { DAY_MS, MILLISECOND_NS } from '../../base/time';
import type { Variant } from './variants';

/** A UCD90320's clock counts days from the year 1, and its log from the year 2000. */
const DAYS_BEFORE_2000 = 730_119;
const LOG_NOT_EMPTY = 0x01;
const GPI_FAULT = 9;

export interface LogState {
  /** For each page, a bit for each `RailFault`. */
  railFaults: number[];
  gpiFaults: number;
  entries: number[][];
}

export interface RunTimeClock {
  days: number;
  milliseconds: number;
  setNs: number;
}

export interface LoggedFault {
  /** Undefined for a GPI's. */
  railFault: number | undefined;
  /** Its page, or its GPI. */
  index: number;
  /** READ_VOUT, for a fault of voltage. */
  value: number;
}

const highFirst = (value: number): number[] => lowBytesFirst(value, 4).reverse();

export function emptyLog({ loggedRails }: Variant): LogState {
  return { railFaults: range(loggedRails).fill(0), gpiFaults: 0, entries: [] };
}

export function startedClock({ isWide }: Variant, nowNs: number): RunTimeClock {
  return { days: isWide ? DAYS_BEFORE_2000 : 0, milliseconds: 0, setNs: nowNs };
}

export function decodeClock(bytes: readonly number[], nowNs: number): RunTimeClock | undefined {
  const [milliseconds, days] = [0, 4].map((start) => fromHighFirst(bytes.slice(start, start + 4)));
  return bytes.length === 8 && milliseconds < DAY_MS ? { days, milliseconds, setNs: nowNs } : undefined;
}

function timeAt({ days, milliseconds, setNs }: RunTimeClock, atNs: number): [milliseconds: number, days: number] {
  const totalMs = milliseconds + Math.floor((atNs - setNs) / MILLISECOND_NS);
  return [totalMs % DAY_MS, days + Math.floor(totalMs / DAY_MS)];
}

export function clockBytes(clock: RunTimeClock, atNs: number): number[] {
  return timeAt(clock, atNs).flatMap(highFirst);
}

/** LOGGED_FAULTS. */
export function summaryBytes({ railFaults, gpiFaults, entries }: LogState, { gpis }: Variant): number[] {
  return [entries.length > 0 ? LOG_NOT_EMPTY : 0, ...lowBytesFirst(gpiFaults, gpis / 8), ...railFaults];
}

export function entryLength({ isWide }: Variant): number {
  return isWide ? 12 : 10;
}

/** LOGGED_FAULT_DETAIL. The UCD90160 keeps the page with the days, and the UCD90320 with the milliseconds. */
export function entryBytes(fault: LoggedFault, clock: RunTimeClock, atNs: number, variant: Variant): number[] {
  const { railFault, index, value } = fault;
  const [milliseconds, days] = timeAt(clock, atNs);
  const kind = (railFault === undefined ? GPI_FAULT : 0x10 | railFault) * 2 ** 27;
  const words = variant.isWide
    ? [index * 2 ** 27 + milliseconds, kind + (Math.max(days - DAYS_BEFORE_2000, 0) % 2 ** 16) * 2 ** 11]
    : [milliseconds, kind + index * 2 ** 23 + (days % 2 ** 23)];
  return [...words.flatMap(highFirst), ...lowBytesFirst(value, entryLength(variant) - 8)];
}
