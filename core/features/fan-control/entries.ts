import { z } from 'zod';
import { placeOfKey, type Platform, type PlatformEntry } from '../../board/entity-manager/model';
import { mainIssue, wordIssue } from '../../board/yaml/issues';
import { FULL_PWM } from '../../linux/hwmon';
import {
  DEFAULT_FAN_PERIOD_MS,
  DEFAULT_THERMAL_PERIOD_MS,
  MOST_STEPS,
  PID_KINDS,
  readCoefficients,
  type FanConfig,
  type LoopConfig,
  type ZoneConfig,
} from './config';
import { coefficient, periodMs, pidNumbers } from './numbers';

/** The `Pid`, `Stepwise` and `Pid.Zone` entries of a platform. */
export interface EntryConfig extends FanConfig {
  /** Entries that the daemon would refuse, which are left out. */
  refused: { name: string; place: string; reason: string }[];
}

const SETPOINT_BASES = {
  WarningLow: 'warningLow',
  WarningHigh: 'warningHigh',
  CriticalLow: 'criticalLow',
  CriticalHigh: 'criticalHigh',
} as const;

/** A name of digits alone has become a number on the way. */
const name = z.union([z.string(), z.number()]).transform((text) => String(text).replaceAll(' ', '_'));

const zoneSchema = z.looseObject({
  Name: name,
  MinThermalOutput: coefficient,
  FailSafePercent: coefficient.optional(),
  CycleIntervalTimeMS: z.number().optional(),
  UpdateThermalsTimeMS: z.number().optional(),
  AccumulateSetPoint: z.boolean().optional(),
});

const anyLoop = {
  Name: name,
  Zones: z.array(name),
  Inputs: z.array(name),
  MissingIsAcceptable: z.array(name).optional(),
  InputUnavailableAsFailed: z.boolean().optional(),
  IgnoreFailIfHostOff: z.boolean().optional(),
  PositiveHysteresis: coefficient.optional(),
  NegativeHysteresis: coefficient.optional(),
};

const pidSchema = z
  .looseObject({
    ...pidNumbers('entry'),
    ...anyLoop,
    Class: z.enum(PID_KINDS),
    Outputs: z.array(name).optional(),
    SetPoint: coefficient.optional(),
    SetPointOffset: z.enum(Object.keys(SETPOINT_BASES) as (keyof typeof SETPOINT_BASES)[]).optional(),
    TempToMargin: z.array(coefficient).optional(),
    FailSafePercent: coefficient.optional(),
    CheckHysteresisWithSetpoint: z.boolean().optional(),
  })
  .superRefine((pid, context) => {
    const key = pid.Class === 'fan' ? 'Outputs' : 'SetPoint';
    if (pid[key] === undefined) context.addIssue({ code: 'custom', path: [key], message: 'is missing; add it' });
  });

const column = z
  .array(coefficient)
  .min(1)
  .max(MOST_STEPS, { error: `must have at most ${MOST_STEPS} steps` });
const stepwiseSchema = z
  .looseObject({ ...anyLoop, Class: z.string(), Reading: column, Output: column })
  .refine(({ Reading, Output }) => Reading.length === Output.length, {
    path: ['Output'],
    error: 'must have as many steps as "Reading"',
  });

function zoneOf({ place }: PlatformEntry, zone: z.infer<typeof zoneSchema>): ZoneConfig {
  return {
    name: zone.Name,
    place,
    leastDemand: zone.MinThermalOutput,
    failsafePercent: Math.trunc(zone.FailSafePercent ?? 0),
    fanPeriodMs: periodMs(zone.CycleIntervalTimeMS, DEFAULT_FAN_PERIOD_MS),
    thermalPeriodMs: periodMs(zone.UpdateThermalsTimeMS, DEFAULT_THERMAL_PERIOD_MS),
    accumulates: zone.AccumulateSetPoint ?? false,
  };
}

function loopOf(
  entry: PlatformEntry,
  loop: z.infer<z.ZodObject<typeof anyLoop>>,
  kind: LoopConfig['kind'],
): LoopConfig {
  // The daemon has no way to excuse a fan.
  const isFan = kind === 'fan';
  const places = ['Inputs', 'Outputs', 'Zones'].map((key) => [key.toLowerCase(), placeOfKey(entry, key)]);
  return {
    name: loop.Name,
    form: 'entry',
    kind,
    places: { '': entry.place, ...Object.fromEntries(places) },
    zones: loop.Zones,
    inputs: loop.Inputs.map((input) => ({
      name: input,
      isMargin: kind === 'margin',
      failsWhileUnavailable: isFan || (loop.InputUnavailableAsFailed ?? true),
      isExcusedWithHost: !isFan && (loop.IgnoreFailIfHostOff ?? false),
      timeoutSeconds: 0,
    })),
    outputs: [],
    excused: isFan ? [] : (loop.MissingIsAcceptable ?? []),
    marginZeros: [],
    failsafePercent: 0,
    sampleSeconds: 1,
    hasSetpointBand: false,
    coefficients: readCoefficients(loop, 'entry'),
    module: entry.module,
    written: entry.written ?? entry.values,
  };
}

function pidOf(entry: PlatformEntry, pid: z.infer<typeof pidSchema>): LoopConfig {
  const outputs = pid.Class === 'fan' ? (pid.Outputs ?? []) : [];
  return {
    ...loopOf(entry, pid, pid.Class),
    outputs: outputs.map((output) => ({ name: output, least: 0, most: FULL_PWM })),
    marginZeros: pid.TempToMargin ?? [],
    setpointFrom: pid.SetPointOffset && SETPOINT_BASES[pid.SetPointOffset],
    failsafePercent: Math.trunc(pid.FailSafePercent ?? 0),
    hasSetpointBand: pid.CheckHysteresisWithSetpoint ?? false,
  };
}

function stepwiseOf(entry: PlatformEntry, table: z.infer<typeof stepwiseSchema>): LoopConfig {
  return {
    ...loopOf(entry, table, table.Class === 'Ceiling' ? 'ceiling' : 'floor'),
    coefficients: readCoefficients(table, 'entry', { readings: table.Reading, outputs: table.Output }),
  };
}

export function readEntries({ entries }: Platform): EntryConfig {
  const refused: EntryConfig['refused'] = [];
  const read = <Written, Read>(
    entry: PlatformEntry,
    schema: z.ZodType<Written>,
    convert: (entry: PlatformEntry, written: Written) => Read,
  ): Read[] => {
    const result = schema.safeParse(entry.values, { error: wordIssue });
    if (result.success) return [convert(entry, result.data)];
    const { path, message } = mainIssue(result.error.issues);
    const key = String(path[0]);
    refused.push({ name: entry.name, place: placeOfKey(entry, key), reason: `"${key}" ${message}` });
    return [];
  };
  const own = entries.filter(({ role, stop }) => role === 'fan-control' && !stop);
  const zones = own.flatMap((entry) => (entry.type === 'Pid.Zone' ? read(entry, zoneSchema, zoneOf) : []));
  const loops = own.flatMap((entry) => {
    if (entry.type === 'Pid') return read(entry, pidSchema, pidOf);
    return entry.type === 'Stepwise' ? read(entry, stepwiseSchema, stepwiseOf) : [];
  });
  return { zones, loops, refused };
}
