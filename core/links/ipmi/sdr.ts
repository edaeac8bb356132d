import { lowBytesFirst } from '../../base/numbers';
import type { Sensor } from '../../features/bmc/sensor';
import type { ManagedBoard } from '../management/managed-board';
import type { Catalogue, Entry, FruEntry, StateEntry, ThresholdEntry } from './catalogue';
import { BMC_ADDRESS, NetFn, readRecord, type IpmiCommand } from './command';
import * as codes from './sensor-codes';

const SDR_VERSION = 0x51;
const Type = { FullSensor: 0x01, CompactSensor: 0x02, FruLocator: 0x11, ControllerLocator: 0x12 } as const;
const Entity = { Unspecified: 0x00, ManagementModule: 0x06, SystemBoard: 0x07 } as const;
/** Scanning and events are on from the start. */
const INITIALIZATION = 0x03;
/** It rearms itself, and its events cannot be switched off one by one. */
const CAPABILITIES = 0x42;
const [HYSTERESIS_READABLE, THRESHOLDS_SETTABLE] = [0x10, 0x08];
const [PERCENTAGE, SIGNED, NO_NUMBER] = [0x01, 0x80, 0xc0];
const [LOGICAL_FRU, FRU_INVENTORY] = [0x80, 0x10];
const SUPPORTS_RESERVE = 0x02;

/** As Get Device ID gives it: chassis, FRUs, SEL, SDR repository and sensors. */
export const DEVICE_SUPPORT = 0x8f;

/** All but its id. */
function record(type: number, fields: readonly number[], name: string): number[] {
  const body = [...fields, 0xc0 | name.length, ...Array.from(name, (letter) => letter.charCodeAt(0))];
  return [SDR_VERSION, type, body.length, ...body];
}

function sensorHead(entry: Entry, capabilities: number, readingType: number): number[] {
  const key = [BMC_ADDRESS, entry.lun, entry.number];
  return [...key, Entity.SystemBoard, 1, INITIALIZATION, capabilities, codes.sensorTypeOf(entry), readingType];
}

function thresholdRecord(entry: ThresholdEntry, sensor: Sensor): number[] {
  const keys = codes.thresholdKeysOf(sensor);
  const [present, events] = [codes.maskOf(keys, 'bit'), codes.maskOf(keys, 'offset')];
  const { factor, exponent, isSigned } = entry.scale;
  const hysteresis = codes.rawHysteresis(entry, sensor);
  const isPercentage = entry.quantity === 'fanpwm' || entry.quantity === 'humidity';
  const fields = [
    sensorHead(entry, CAPABILITIES | HYSTERESIS_READABLE | THRESHOLDS_SETTABLE, codes.THRESHOLD_READING),
    lowBytesFirst(events | ((present & 7) << 12), 2),
    lowBytesFirst(events | ((present >> 3) << 12), 2),
    // Readable, and settable.
    [present, present],
    [(isPercentage ? PERCENTAGE : 0) | (isSigned ? SIGNED : 0), codes.QUANTITY_CODES[entry.quantity].unit, 0],
    // Linear, with a factor and an exponent, and no offset. Tolerance and accuracy are not known.
    [0, factor, 0, 0, 0, 0, (exponent & 0xf) << 4],
    // No nominal or normal readings, and then the ends of the range.
    [0, 0, 0, 0, ...(isSigned ? [0x7f, 0x80] : [0xff, 0])],
    codes.rawThresholds(entry, sensor).reverse(),
    [hysteresis, hysteresis, 0, 0, 0],
  ];
  return record(Type.FullSensor, fields.flat(), entry.name);
}

function stateRecord(entry: StateEntry): number[] {
  const isPower = entry.kind === 'power';
  const states = isPower ? 1 << codes.POWER_OFF_OFFSET : (1 << codes.PRESENT_OFFSET) | (1 << codes.ABSENT_OFFSET);
  const fields = [
    sensorHead(entry, CAPABILITIES, codes.SENSOR_SPECIFIC_READING),
    // Those that are asserted, deasserted and read.
    [states, 0, isPower ? states : 0, 0, states, 0],
    [NO_NUMBER, 0, 0],
    // One sensor in this record, and no hysteresis.
    [1, 0, 0, 0, 0, 0, 0, 0],
  ];
  return record(Type.CompactSensor, fields.flat(), entry.name);
}

function fruRecord({ id, name }: FruEntry): number[] {
  return record(
    Type.FruLocator,
    [BMC_ADDRESS, id, LOGICAL_FRU, 0, 0, FRU_INVENTORY, 0, Entity.Unspecified, 0, 0],
    name,
  );
}

export function sdrCommands(board: ManagedBoard, catalogue: Catalogue): IpmiCommand[] {
  const controllerRecord = (): number[] =>
    record(Type.ControllerLocator, [BMC_ADDRESS, 0, 0, DEVICE_SUPPORT, 0, 0, 0, Entity.ManagementModule, 1, 0], 'BMC');
  const sensorRecord = (entry: Entry): (() => number[])[] => {
    if (entry.kind !== 'threshold') return [() => stateRecord(entry)];
    const sensor = board.bmc.sensors.get(entry.source);
    return sensor ? [() => thresholdRecord(entry, sensor)] : [];
  };
  const records = (): (() => number[])[] => [
    ...catalogue.entries.flatMap(sensorRecord),
    ...catalogue.frus.map((entry) => () => fruRecord(entry)),
    controllerRecord,
  ];
  // All readers share one, so that none cancels another's.
  const reservation = (): number => (catalogue.version % 0xffff) + 1;
  return [
    {
      netFn: NetFn.Storage,
      command: 0x20, // Get SDR Repository Info
      length: 0,
      run() {
        catalogue.refresh();
        const changed = lowBytesFirst(catalogue.changedSeconds, 4);
        return [SDR_VERSION, ...lowBytesFirst(records().length, 2), 0, 0, ...changed, ...changed, SUPPORTS_RESERVE];
      },
    },
    {
      netFn: NetFn.Storage,
      command: 0x22, // Reserve SDR Repository
      length: 0,
      run: () => lowBytesFirst(reservation(), 2),
    },
    {
      netFn: NetFn.Storage,
      command: 0x23, // Get SDR
      length: 6,
      run: (data) =>
        readRecord(
          data,
          reservation(),
          records(),
          (_, index) => index + 1,
          (make) => make(),
        ),
    },
  ];
}
