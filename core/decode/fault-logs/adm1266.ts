/** A black-box record, as Analog Devices' ADM1266-PYTHON and aristanetworks/sonic read it. */
import { fromLowFirst } from '../../base/numbers';
import { RECORD_BYTES } from '../../chips/adm1266/registers';
import { causesFirst, formatLogTime, setBits } from './fault-log';
import type { FaultLog, FaultLogDump, LogFamily, LoggedFault } from './fault-log';

const HIGH_VOLTAGE_INPUTS = 4;
const INPUTS = 17;
const CLOCK_STEPS_PER_MS = 0x10000 / 1000;
const ID_COUNT = 0x10000;

interface BlackBoxRecord {
  id: number;
  state: number;
  powerUp: number;
  /** A bit for each page. */
  over: number;
  under: number;
  timeMs: number;
}

export function isEmptyRecord(bytes: readonly number[]): boolean {
  return (bytes[2] & 1) === 1 || bytes.every((byte) => byte === 0);
}

function recordOf(bytes: readonly number[]): BlackBoxRecord {
  const word = (at: number): number => fromLowFirst(bytes.slice(at, at + 2));
  return {
    id: word(0),
    state: word(6),
    over: (bytes[5] & 0xf) | (word(10) << HIGH_VOLTAGE_INPUTS),
    under: (bytes[5] >> 4) | (word(12) << HIGH_VOLTAGE_INPUTS),
    powerUp: word(22),
    timeMs: Math.floor(fromLowFirst(bytes.slice(24, 30)) / CLOCK_STEPS_PER_MS),
  };
}

/** The memory is a ring, and the IDs go round too. */
function oldestFirst(records: readonly BlackBoxRecord[]): BlackBoxRecord[] {
  const ids = records.map(({ id }) => id);
  const hasWrapped = Math.max(...ids) - Math.min(...ids) > ID_COUNT / 2;
  const age = ({ id }: BlackBoxRecord): number => (hasWrapped ? (id + ID_COUNT / 2) % ID_COUNT : id);
  return [...records].sort((a, b) => age(a) - age(b));
}

/** What a record shows that the one before it, in the same power-up, did not. */
function newFaults(record: BlackBoxRecord, previous: BlackBoxRecord | undefined): LoggedFault[] {
  const before = previous?.powerUp === record.powerUp ? previous : { over: 0, under: 0 };
  const when = `${formatLogTime(record.timeMs)}, power-up ${record.powerUp}, record ${record.id}, state ${record.state}`;
  const faults = (bits: number, flag: string): LoggedFault[] =>
    setBits(bits, INPUTS).map((page) => {
      const input = page < HIGH_VOLTAGE_INPUTS ? `VH${page + 1}` : `VP${page - HIGH_VOLTAGE_INPUTS + 1}`;
      return { flag, page, where: `page ${page} (${input})`, when, value: '' };
    });
  return causesFirst([
    ...faults(record.over & ~before.over, 'VOUT_OV_FAULT'),
    ...faults(record.under & ~before.under, 'VOUT_UV_FAULT'),
  ]);
}

function decode(dump: FaultLogDump): Partial<FaultLog> {
  const records = oldestFirst(dump.records.filter((bytes) => !isEmptyRecord(bytes)).map(recordOf));
  const byRecord = records.map((record, index) => newFaults(record, records[index - 1]));
  const silent = records.filter((_, index) => byRecord[index].length === 0).map(({ id }) => id);
  const notes = [
    records.length > 0 && 'An ADM1266 keeps no readings. A rail that was off also counts as under its limit.',
    (byRecord.find(({ length }) => length > 0)?.length ?? 0) > 1 &&
      'The first record with a fault has several, and does not tell their order.',
    new Set(records.map(({ powerUp }) => powerUp)).size > 1 &&
      'The records are of several power-ups; the oldest comes first.',
    silent.length > 0 && `The sequence also wrote records with no new voltage fault: ${silent.join(', ')}.`,
  ];
  return { faults: byRecord.flat(), hasRecords: records.length > 0, notes: notes.filter((note) => note !== false) };
}

export const ADM1266_LOG: LogFamily = { recordBytes: RECORD_BYTES, decode };
