import { placeOfKey, type PlatformEntry } from '../../board/entity-manager/model';
import { isMapping } from '../../board/section';
import type { JsonObject } from '../../board/jsonc';
import { DIRECTIONS, formatReading, THRESHOLDS, type Sensor, type Threshold } from '../../features/bmc/sensor';
import type { Finding } from './finding';

/** A sensor, and where its thresholds are written. */
export interface Judged {
  sensor: Sensor;
  placeOf(threshold: Threshold): string;
  /** What its chip can measure, in the sensor's own terms. */
  measurable?: [min: number, max: number];
}

interface Limit {
  threshold: Threshold;
  value: number;
}

function writtenIn({ values: { Thresholds } }: PlatformEntry): JsonObject[] {
  return [Thresholds ?? []].flat().map((one) => (isMapping(one) ? one : {}));
}

export function placeOfThreshold(entry: PlatformEntry, sensor: Sensor, { key, side, dbusSeverity }: Threshold): string {
  const index = writtenIn(entry).findIndex(
    ({ Severity, Direction, Value, Label = sensor.channel }) =>
      Severity === dbusSeverity &&
      Direction === DIRECTIONS[side] &&
      Number(Value) === sensor.thresholds[key] &&
      (entry.role !== 'psu' || Label === sensor.channel),
  );
  return placeOfKey(entry, `Thresholds.${index}`);
}

function limitsOf({ thresholds }: Sensor): Limit[] {
  return THRESHOLDS.flatMap((threshold) => {
    const value = thresholds[threshold.key];
    return value === undefined ? [] : { threshold, value };
  });
}

/** Whether the first must lie below the second. Nothing orders a performance loss against the others. */
function belongsBelow({ threshold: one }: Limit, { threshold: other }: Limit): boolean {
  if (one.side !== other.side) return one.side === 'low';
  const ranks = [one, other].map(({ dbusSeverity }) => [0, 1, 3, 4].indexOf(dbusSeverity));
  return !ranks.includes(-1) && (one.side === 'high' ? ranks[0] < ranks[1] : ranks[0] > ranks[1]);
}

const describe = ({ threshold, value }: Limit): string => `${threshold.dbusName} ${formatReading(value)}`;

export function thresholdOrder({ sensor, placeOf }: Judged): Finding[] {
  const limits = limitsOf(sensor);
  const pairs = limits.flatMap((lower) =>
    limits.filter((upper) => belongsBelow(lower, upper)).map((upper) => [lower, upper]),
  );
  const wrong = pairs.find(
    ([lower, upper]) =>
      lower.value > upper.value || (lower.value === upper.value && lower.threshold.side !== upper.threshold.side),
  );
  if (!wrong) return [];
  const cause = `${sensor.name}: ${describe(wrong[0])} is not below ${describe(wrong[1])}`;
  const mend = 'correct the value, the Direction or the Severity of one';
  return [
    {
      rule: 'threshold-order',
      place: placeOf(wrong[0].threshold),
      subject: sensor.name,
      device: sensor.device || undefined,
      cause,
      mend,
    },
  ];
}

export function thresholdRange({ sensor, placeOf, measurable }: Judged): Finding[] {
  if (!measurable) return [];
  const [min, max] = measurable;
  const { name, unit, device } = sensor;
  // A low limit below the range is a common way to have none.
  const beyond = limitsOf(sensor).filter(
    ({ value, threshold }) => value > max || (value < min && threshold.side === 'high'),
  );
  if (beyond.length === 0) return [];
  const range = [min, max].map((value) => Number(value.toPrecision(4))).join(' to ');
  const cause = `${name}: ${device} measures ${range} ${unit}, and so never reaches ${beyond.map(describe).join(' or ')}`;
  const mend =
    unit === '°C' ? 'give a value in that range' : 'correct the value, or the scale or shunt that sets the range';
  return [{ rule: 'threshold-range', place: placeOf(beyond[0].threshold), subject: name, device, cause, mend }];
}

/** Thresholds that no sensor takes, or that another of the same kind hides. */
export function idleThresholds(entry: PlatformEntry): Finding[] {
  const seen = new Map<string, JsonObject>();
  return writtenIn(entry).flatMap((one, index): Finding[] => {
    const { Direction, Severity, Value, Label = '', Index = 1 } = one;
    const about = { place: placeOfKey(entry, `Thresholds.${index}`), subject: entry.name, device: entry.device };
    const kind = THRESHOLDS.find(
      ({ side, dbusSeverity }) => DIRECTIONS[side] === Direction && dbusSeverity === Severity,
    );
    if (!kind || !Number.isFinite(Number(Value ?? NaN))) {
      const mend = 'give it a Value, a Severity from 0 to 4, and "less than" or "greater than" for its Direction';
      return [{ ...about, rule: 'bad-setting', cause: `${entry.name}: this threshold cannot be read`, mend }];
    }
    const key = JSON.stringify([kind.key, Label, entry.role === 'psu' ? 1 : Index]);
    const first = seen.get(key);
    if (!first) seen.set(key, one);
    if (!first || first.Value === Value) return [];
    const cause = `${entry.name}: ${Label ? `${Label} has` : 'it has'} ${kind.dbusName} twice, as ${first.Value} and ${Value}`;
    return [
      { ...about, rule: 'threshold-order', cause, mend: 'correct the Direction, the Severity or the Label of one' },
    ];
  });
}
