import type { EventLog } from './events';
import type { ChannelTrouble } from './losses';

/** In the order in which a reading that moves away from normal meets them. */
export const THRESHOLDS = [
  { key: 'warningLow', dbusName: 'WarningLow', dbusSeverity: 0, severity: 'warning', side: 'low' },
  { key: 'warningHigh', dbusName: 'WarningHigh', dbusSeverity: 0, severity: 'warning', side: 'high' },
  { key: 'performanceLossLow', dbusName: 'PerformanceLossLow', dbusSeverity: 2, severity: 'warning', side: 'low' },
  { key: 'performanceLossHigh', dbusName: 'PerformanceLossHigh', dbusSeverity: 2, severity: 'warning', side: 'high' },
  { key: 'criticalLow', dbusName: 'CriticalLow', dbusSeverity: 1, severity: 'critical', side: 'low' },
  { key: 'criticalHigh', dbusName: 'CriticalHigh', dbusSeverity: 1, severity: 'critical', side: 'high' },
  { key: 'softShutdownLow', dbusName: 'SoftShutdownLow', dbusSeverity: 3, severity: 'critical', side: 'low' },
  { key: 'softShutdownHigh', dbusName: 'SoftShutdownHigh', dbusSeverity: 3, severity: 'critical', side: 'high' },
  { key: 'hardShutdownLow', dbusName: 'HardShutdownLow', dbusSeverity: 4, severity: 'critical', side: 'low' },
  { key: 'hardShutdownHigh', dbusName: 'HardShutdownHigh', dbusSeverity: 4, severity: 'critical', side: 'high' },
] as const;

/** A threshold's side, in entity-manager's words. */
export const DIRECTIONS = { low: 'less than', high: 'greater than' };

const WORST_FIRST = [...THRESHOLDS].reverse();

/** As a table shows them. */
export const RISING_THRESHOLDS = ['criticalLow', 'warningLow', 'warningHigh', 'criticalHigh'] as const;

export type Threshold = (typeof THRESHOLDS)[number];
export type Thresholds = Partial<Record<Threshold['key'], number>>;

/** `waiting` has no reading yet. `stale` shows its last good one. `absent` is on a module that is out. */
export type Health = 'ok' | 'warning' | 'critical' | 'stale' | 'unavailable' | 'waiting' | 'off' | 'absent';

/** A sensor that has no model reads the signal of its name after this. */
export const VALUE_PREFIX = 'sensor.';

/** What a sensor has that comes from one of entity-manager's entries. */
export interface Published {
  file: string;
  /** It is absent while one of these is. The first is its configuration's. */
  modules: string[];
  /** Of its entry. */
  place: string;
  periodNs: number;
  /** Its MinValue and MaxValue on D-Bus. */
  range: [min: number, max: number];
  /** Added to the scaled reading. */
  offset: number;
  hystereses: Thresholds;
  isPwm?: boolean;
  /** Why it is a value that the user sets, if it is. It then has no device. */
  setBecause?: string;
}

/** What the BMC knows of one sensor. Plain data. */
export interface Sensor {
  name: string;
  device: string;
  /** The stem of its files, or its label. */
  channel: string;
  /** The file that it reads; null until that has been found and its channel switched on. */
  file: string | null;
  /** That file's label, if it has one. The checkpoints of older recordings lack it. */
  label?: string;
  unit: string;
  countsPerUnit: number;
  scale: number;
  thresholds: Thresholds;
  /** Null for a share of each threshold. */
  hysteresis: number | null;
  hostOnly: boolean;
  shutdown: boolean;
  value: number | null;
  /** The time of `value` or, without one, from when one is due. */
  readNs: number;
  /** The errno of the last read, if it failed. */
  error: string | null;
  /** Nothing shows it, but the checkpoints in recordings hold it. */
  failedReads: number;
  asserted: Threshold['key'][];
  freshness: 'fresh' | 'stale' | 'unavailable' | 'off' | 'absent';
  published?: Published;
}

const DEFAULT_HYSTERESIS_SHARE = 0.01;
const SHOWN_DIGITS = 7;

export function newSensor(name: string, device: string, channel: string, given: Partial<Sensor>): Sensor {
  return {
    name,
    device,
    channel,
    file: null,
    unit: '',
    countsPerUnit: 1,
    scale: 1,
    thresholds: {},
    hysteresis: null,
    hostOnly: false,
    shutdown: false,
    value: null,
    readNs: 0,
    error: null,
    failedReads: 0,
    asserted: [],
    freshness: 'fresh',
    ...given,
  };
}

export function formatReading(value: number): string {
  return String(Number(value.toPrecision(SHOWN_DIGITS)));
}

export function isCritical({ asserted }: Sensor): boolean {
  return (
    asserted.length > 0 && THRESHOLDS.some(({ key, severity }) => severity === 'critical' && asserted.includes(key))
  );
}

/** The host may go off, or a module be pulled, while a read is under way. */
export function isPolled({ freshness }: Sensor): boolean {
  return freshness !== 'off' && freshness !== 'absent';
}

export function healthOf(sensor: Sensor): Health {
  if (sensor.freshness !== 'fresh') return sensor.freshness;
  if (sensor.value === null) return 'waiting';
  return isCritical(sensor) ? 'critical' : sensor.asserted.length > 0 ? 'warning' : 'ok';
}

function troubleOf({ name, device, channel }: Sensor): ChannelTrouble {
  return { device, channel, severity: 'warning', source: name, what: 'unavailable' };
}

function setAsserted(sensor: Sensor, { key, severity }: Threshold, on: boolean, why: string, log: EventLog): void {
  sensor.asserted = on ? [...sensor.asserted, key] : sensor.asserted.filter((other) => other !== key);
  const fact = { kind: 'threshold', key, limit: sensor.thresholds[key] ?? null, reading: sensor.value } as const;
  log.transition(on, severity, sensor.name, key.replace(/[A-Z]/g, ' $&').toLowerCase(), why, fact);
}

/** How far a reading is past a limit; negative on the safe side. */
function excess({ side }: Threshold, limit: number, value: number): number {
  return side === 'high' ? value - limit : limit - value;
}

function describeCrossing({ unit }: Sensor, limit: number, value: number): string {
  return `${formatReading(value)} ${unit}, limit ${formatReading(limit)}`;
}

function assertIfReached(sensor: Sensor, threshold: Threshold, value: number, log: EventLog): void {
  const limit = sensor.thresholds[threshold.key];
  if (limit === undefined || sensor.asserted.includes(threshold.key) || excess(threshold, limit, value) < 0) return;
  setAsserted(sensor, threshold, true, describeCrossing(sensor, limit, value), log);
}

function deassertIfBack(sensor: Sensor, threshold: Threshold, value: number, log: EventLog): void {
  const limit = sensor.thresholds[threshold.key];
  if (limit === undefined || !sensor.asserted.includes(threshold.key)) return;
  const hysteresis =
    sensor.published?.hystereses[threshold.key] ?? sensor.hysteresis ?? Math.abs(limit) * DEFAULT_HYSTERESIS_SHARE;
  if (excess(threshold, limit, value) >= -hysteresis) return;
  setAsserted(sensor, threshold, false, describeCrossing(sensor, limit, value), log);
}

function isWithin(thresholds: Thresholds, value: number): boolean {
  const {
    criticalLow = -Infinity,
    warningLow = -Infinity,
    warningHigh = Infinity,
    criticalHigh = Infinity,
  } = thresholds;
  return value > criticalLow && value > warningLow && value < warningHigh && value < criticalHigh;
}

/** A threshold is asserted when the reading reaches it, and deasserted when it is back by more than the hysteresis. */
export function takeReading(sensor: Sensor, value: number, nowNs: number, log: EventLog): void {
  if (sensor.freshness === 'unavailable') log.losses.recover(troubleOf(sensor));
  sensor.value = value;
  sensor.readNs = nowNs;
  sensor.error = null;
  sensor.freshness = 'fresh';
  if (sensor.asserted.length === 0 && !sensor.published && isWithin(sensor.thresholds, value)) return;
  for (const threshold of WORST_FIRST) deassertIfBack(sensor, threshold, value, log);
  for (const threshold of THRESHOLDS) assertIfReached(sensor, threshold, value, log);
}

/** The last good reading stands until it is too old. */
export function takeFailure(sensor: Sensor, code: string): void {
  sensor.error = code;
  sensor.failedReads++;
  if (sensor.freshness === 'fresh' && sensor.value !== null) sensor.freshness = 'stale';
}

export function checkAge(sensor: Sensor, nowNs: number, staleNs: number, timeoutNs: number, log: EventLog): void {
  const ageNs = nowNs - sensor.readNs;
  if (!isPolled(sensor) || sensor.freshness === 'unavailable') return;
  if (ageNs >= timeoutNs) {
    Object.assign(sensor, { freshness: 'unavailable', value: null, file: null });
    log.losses.fail(troubleOf(sensor), sensor.error);
  } else if (ageNs >= staleNs && sensor.value !== null) {
    sensor.freshness = 'stale';
  }
}

/** With the host off, whatever was wrong with one of its sensors no longer holds. */
export function switchOff(sensor: Sensor, log: EventLog): void {
  if (sensor.freshness === 'absent') return;
  const why = 'the host is off';
  sensor.value = null;
  for (const threshold of WORST_FIRST) {
    if (sensor.asserted.includes(threshold.key)) setAsserted(sensor, threshold, false, why, log);
  }
  if (sensor.freshness === 'unavailable') log.losses.recover(troubleOf(sensor), why);
  Object.assign(sensor, { freshness: 'off', error: null, file: null });
}

/** The removal of its module is the one event, so whatever was wrong with it ends with no word. */
export function takeAway(sensor: Sensor, log: EventLog): void {
  if (sensor.freshness === 'unavailable') log.losses.dismiss(sensor);
  Object.assign(sensor, { freshness: 'absent', value: null, error: null, file: null, asserted: [] });
}
