import { lowBytesFirst } from '../../base/numbers';

export const NetFn = { Chassis: 0x00, Sensor: 0x04, App: 0x06, Storage: 0x0a, Group: 0x2c } as const;

export const Privilege = { Callback: 1, User: 2, Operator: 3, Administrator: 4 } as const;

export const Completion = {
  Done: 0x00,
  Busy: 0xc0,
  UnknownCommand: 0xc1,
  ReservationLost: 0xc5,
  WrongLength: 0xc7,
  OutOfRange: 0xc9,
  NotPresent: 0xcb,
  BadField: 0xcc,
  WrongSensorKind: 0xcd,
  TooLittlePrivilege: 0xd4,
  NotInThisState: 0xd5,
  Unspecified: 0xff,
} as const;

export const BMC_ADDRESS = 0x20;

/** Ends a command with this completion code. */
export class Refusal extends Error {
  constructor(readonly code: number) {
    super(`completion code ${code}`);
  }
}

export interface Request {
  netFn: number;
  command: number;
  lun: number;
  data: readonly number[];
}

export interface IpmiCommand {
  netFn: number;
  command: number;
  /** The bytes of data that it needs. */
  length: number;
  /** User if left out. */
  privilege?: number;
  /** Gives what follows the completion code, or throws a Refusal. */
  run(data: readonly number[], lun: number): number[] | Promise<number[]>;
}

export function wordAt(data: readonly number[], at: number): number {
  return data[at] | (data[at + 1] << 8);
}

export function timestamp(dateMs: number): number[] {
  return lowBytesFirst(Math.floor(dateMs / 1000), 4);
}

const [FIRST_RECORD, LAST_RECORD] = [0x0000, 0xffff];
const WHOLE_RECORD = 0xff;

/** Get SDR and Get SEL Entry are alike: a reservation, a record's id, an offset and a count. */
export function readRecord<T>(
  data: readonly number[],
  reservation: number,
  records: readonly T[],
  idOf: (record: T, index: number) => number,
  bytesOf: (record: T) => number[],
): number[] {
  const [id, offset, count] = [wordAt(data, 2), data[4], data[5]];
  if (offset > 0 && wordAt(data, 0) !== reservation) throw new Refusal(Completion.ReservationLost);
  const index =
    id === FIRST_RECORD
      ? 0
      : id === LAST_RECORD
        ? records.length - 1
        : records.findIndex((one, at) => idOf(one, at) === id);
  if (index < 0 || index >= records.length) throw new Refusal(Completion.NotPresent);
  const bytes = [...lowBytesFirst(idOf(records[index], index), 2), ...bytesOf(records[index])];
  if (offset > bytes.length) throw new Refusal(Completion.OutOfRange);
  const nextId = index + 1 < records.length ? idOf(records[index + 1], index + 1) : LAST_RECORD;
  return [...lowBytesFirst(nextId, 2), ...bytes.slice(offset, count === WHOLE_RECORD ? undefined : offset + count)];
}
