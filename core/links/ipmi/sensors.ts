import { lowBytesFirst } from '../../base/numbers';
import type { Sensor, Thresholds } from '../../features/bmc/sensor';
import { disorderAfter } from '../../features/bmc/set-thresholds';
import { modulesFeature } from '../../features/modules/feature';
import type { ManagedBoard } from '../management/managed-board';
import type { Catalogue, Entry, StateEntry, ThresholdEntry } from './catalogue';
import { Completion, NetFn, Privilege, Refusal, type IpmiCommand } from './command';
import { fromRaw, toRaw } from './scale';
import * as codes from './sensor-codes';

/** Events and scanning are on. */
const ENABLED = 0xc0;
const NO_READING = 0x20;
/** Bits that the specification has set in a reading's status. */
const [THRESHOLD_RESERVED, STATE_RESERVED] = [0xc0, 0x80];

export function sensorCommands(board: ManagedBoard, catalogue: Catalogue): IpmiCommand[] {
  function entryAt(lun: number, number: number): Entry {
    const entry = catalogue.at(lun, number);
    if (!entry) throw new Refusal(Completion.NotPresent);
    return entry;
  }

  function measuring(entry: Entry): [ThresholdEntry, Sensor] {
    if (entry.kind !== 'threshold') throw new Refusal(Completion.WrongSensorKind);
    const sensor = board.bmc.sensors.get(entry.source);
    if (!sensor) throw new Refusal(Completion.NotPresent);
    return [entry, sensor];
  }

  function statesOf({ kind, source }: StateEntry): number {
    if (kind === 'power') return board.bmc.host.isOn ? 0 : 1 << codes.POWER_OFF_OFFSET;
    const module = board.session.use(modulesFeature).all.find(({ name }) => name === source);
    return 1 << (module?.seemsPresent ? codes.PRESENT_OFFSET : codes.ABSENT_OFFSET);
  }

  function reading(entry: Entry): number[] {
    if (entry.kind !== 'threshold') return [0, ENABLED, statesOf(entry), STATE_RESERVED];
    const [, { value, asserted }] = measuring(entry);
    if (value === null) return [0, ENABLED | NO_READING, THRESHOLD_RESERVED];
    return [toRaw(entry.scale, value), ENABLED, THRESHOLD_RESERVED | codes.maskOf(asserted, 'bit')];
  }

  /** One that is written back as it was read keeps its exact value. */
  async function setThresholds(
    entry: ThresholdEntry,
    sensor: Sensor,
    mask: number,
    raws: readonly number[],
  ): Promise<number[]> {
    if (mask & ~codes.maskOf(codes.thresholdKeysOf(sensor), 'bit')) throw new Refusal(Completion.BadField);
    const before = codes.rawThresholds(entry, sensor);
    const changed = codes.THRESHOLD_CODES.filter(({ bit }) => mask & (1 << bit) && raws[bit] !== before[bit]);
    const changes: Thresholds = Object.fromEntries(
      changed.map(({ key, bit }) => [key, fromRaw(entry.scale, raws[bit])]),
    );
    if (disorderAfter(sensor, changes)) throw new Refusal(Completion.BadField);
    if (changed.length > 0) await board.setThresholds(sensor, changes);
    return [];
  }

  const onSensor = (
    command: number,
    length: number,
    run: (entry: Entry, data: readonly number[]) => number[] | Promise<number[]>,
  ): IpmiCommand => ({
    netFn: NetFn.Sensor,
    command,
    length,
    run: (data, lun) => run(entryAt(lun, data[0]), data),
  });

  return [
    // Get Sensor Reading
    onSensor(0x2d, 1, reading),
    // Get Sensor Thresholds
    onSensor(0x27, 1, (given) => {
      const [entry, sensor] = measuring(given);
      return [codes.maskOf(codes.thresholdKeysOf(sensor), 'bit'), ...codes.rawThresholds(entry, sensor)];
    }),
    // Set Sensor Thresholds
    {
      ...onSensor(0x26, 8, (entry, data) => setThresholds(...measuring(entry), data[1], data.slice(2))),
      privilege: Privilege.Operator,
    },
    // Get Sensor Hysteresis
    onSensor(0x25, 2, (entry) => Array<number>(2).fill(codes.rawHysteresis(...measuring(entry)))),
    // Get Sensor Event Enable
    onSensor(0x29, 1, (entry) => {
      if (entry.kind !== 'threshold') return [ENABLED];
      const events = lowBytesFirst(codes.maskOf(codes.thresholdKeysOf(measuring(entry)[1]), 'offset'), 2);
      return [ENABLED, ...events, ...events];
    }),
    // Get Sensor Event Status
    onSensor(0x2b, 1, (entry) => {
      const asserted =
        entry.kind === 'threshold' ? codes.maskOf(measuring(entry)[1].asserted, 'offset') : statesOf(entry);
      return [reading(entry)[1], ...lowBytesFirst(asserted, 2), 0, 0];
    }),
  ];
}
