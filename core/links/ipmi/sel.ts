import { lowBytesFirst } from '../../base/numbers';
import { KEPT_EVENTS, type BmcEvent } from '../../features/bmc/events';
import type { ManagedBoard } from '../management/managed-board';
import type { Catalogue, Entry } from './catalogue';
import {
  BMC_ADDRESS,
  Completion,
  NetFn,
  Privilege,
  readRecord,
  Refusal,
  timestamp,
  wordAt,
  type IpmiCommand,
} from './command';
import { toRaw } from './scale';
import * as codes from './sensor-codes';

const SEL_VERSION = 0x51;
const SYSTEM_EVENT = 0x02;
const MESSAGE_REVISION = 0x04;
const RECORD_BYTES = 16;
const DEASSERTED = 0x80;
/** The event's second byte is the reading, and its third the threshold. */
const HAS_READING_AND_LIMIT = 0x50;
const UNSPECIFIED = 0xff;
const NEVER = [0xff, 0xff, 0xff, 0xff];
const SUPPORTS_RESERVE = 0x02;
const [BEGIN_ERASING, ASK_PROGRESS, ERASED] = [0xaa, 0x00, 0x01];

/** Its direction and type, and its three bytes of data. */
function eventData({ fact, change }: BmcEvent, entry: Entry): number[] | undefined {
  const state = (offset: number, direction: number = 0): number[] => [
    direction | codes.SENSOR_SPECIFIC_READING,
    offset,
    UNSPECIFIED,
    UNSPECIFIED,
  ];
  if (fact?.kind === 'power') return state(codes.POWER_OFF_OFFSET, fact.isOn ? DEASSERTED : 0);
  if (fact?.kind === 'presence') return state(fact.isPresent ? codes.PRESENT_OFFSET : codes.ABSENT_OFFSET);
  const offset = codes.THRESHOLD_CODES.find(({ key }) => key === fact?.key)?.offset;
  if (!fact || offset === undefined || entry.kind !== 'threshold') return undefined;
  const type = (change === 'asserted' ? 0 : DEASSERTED) | codes.THRESHOLD_READING;
  if (fact.reading === null || fact.limit === null) return [type, offset, UNSPECIFIED, UNSPECIFIED];
  return [type, HAS_READING_AND_LIMIT | offset, toRaw(entry.scale, fact.reading), toRaw(entry.scale, fact.limit)];
}

/** 0 and 0xffff mean the first and the last. */
function idOf({ event }: { event: BmcEvent }): number {
  return ((event.id - 1) % 0xfffe) + 1;
}

interface Listed {
  event: BmcEvent;
  entry: Entry;
  data: number[];
}

/** The SEL has those of the BMC's events for which IPMI has a code. */
export function selCommands(board: ManagedBoard, catalogue: Catalogue): IpmiCommand[] {
  let reservation = 1;
  let erased = NEVER;
  let cache: { stamp: string; listed: Listed[] } | undefined;

  function listed(): Listed[] {
    const { events } = board;
    const stamp = `${catalogue.version} ${events.length} ${events.at(-1)?.id}`;
    if (cache?.stamp === stamp) return cache.listed;
    const all = events.flatMap((event) => {
      const entry = event.fact && catalogue.entryOf(event.fact.kind, event.source);
      const data = entry && eventData(event, entry);
      return entry && data ? [{ event, entry, data }] : [];
    });
    return (cache = { stamp, listed: all }).listed;
  }

  function recordOf({ event, entry, data }: Listed): number[] {
    const sensor = [BMC_ADDRESS, entry.lun, MESSAGE_REVISION, codes.sensorTypeOf(entry), entry.number];
    return [SYSTEM_EVENT, ...timestamp(board.dateMs(event.timeNs)), ...sensor, ...data];
  }

  async function clear(data: readonly number[]): Promise<number[]> {
    const action = data[5];
    if (String.fromCharCode(...data.slice(2, 5)) !== 'CLR') throw new Refusal(Completion.BadField);
    if (action === ASK_PROGRESS) return [ERASED];
    if (action !== BEGIN_ERASING) throw new Refusal(Completion.BadField);
    if (wordAt(data, 0) !== reservation) throw new Refusal(Completion.ReservationLost);
    reservation = (reservation % 0xffff) + 1;
    await board.clearEvents();
    erased = timestamp(board.dateMs());
    return [ERASED];
  }

  function info(): number[] {
    catalogue.refresh();
    const all = listed();
    const newest = all.at(-1);
    const added = newest ? timestamp(board.dateMs(newest.event.timeNs)) : NEVER;
    const freeBytes = (KEPT_EVENTS - board.events.length) * RECORD_BYTES;
    return [
      SEL_VERSION,
      ...lowBytesFirst(all.length, 2),
      ...lowBytesFirst(freeBytes, 2),
      ...added,
      ...erased,
      SUPPORTS_RESERVE,
    ];
  }

  const netFn = NetFn.Storage;
  return [
    { netFn, command: 0x40, length: 0, run: info },
    // Reserve SEL
    { netFn, command: 0x42, length: 0, run: () => lowBytesFirst(reservation, 2) },
    // Get SEL Entry
    { netFn, command: 0x43, length: 6, run: (data) => readRecord(data, reservation, listed(), idOf, recordOf) },
    { netFn, command: 0x47, length: 6, privilege: Privilege.Operator, run: clear },
    // Get SEL Time, and its offset from UTC
    { netFn, command: 0x48, length: 0, run: () => timestamp(board.dateMs()) },
    { netFn, command: 0x5c, length: 0, run: () => [0, 0] },
  ];
}
