/** phosphor-pid-control's configuration, in one shape for both of the forms in which it is written. Plain data. */
export interface FanConfig {
  zones: ZoneConfig[];
  loops: LoopConfig[];
}

export interface ZoneConfig {
  name: string;
  place: string;
  /** In the unit of the loops' demands, which is percent or RPM. */
  leastDemand: number;
  failsafePercent: number;
  fanPeriodMs: number;
  thermalPeriodMs: number;
  /** Loops whose names are the same after the first `_` add their demands. */
  accumulates: boolean;
}

export const DEFAULT_FAN_PERIOD_MS = 100;
export const DEFAULT_THERMAL_PERIOD_MS = 1000;
export const MOST_STEPS = 20;

export const PID_KINDS = ['fan', 'temp', 'margin', 'power', 'powersum'] as const;
export type LoopKind = (typeof PID_KINDS)[number] | 'floor' | 'ceiling';

/** Each coefficient's key in an entity-manager entry, and in the daemon's own file. */
export const KEYS = {
  setpoint: { entry: 'SetPoint', file: 'setpoint' },
  p: { entry: 'PCoefficient', file: 'proportionalCoeff' },
  i: { entry: 'ICoefficient', file: 'integralCoeff' },
  d: { entry: 'DCoefficient', file: 'derivativeCoeff' },
  forwardGain: { entry: 'FFGainCoefficient', file: 'feedFwdGainCoeff' },
  forwardOffset: { entry: 'FFOffCoefficient', file: 'feedFwdOffsetCoeff' },
  integralMin: { entry: 'ILimitMin', file: 'integralLimit_min' },
  integralMax: { entry: 'ILimitMax', file: 'integralLimit_max' },
  outputMin: { entry: 'OutLimitMin', file: 'outLim_min' },
  outputMax: { entry: 'OutLimitMax', file: 'outLim_max' },
  slewDown: { entry: 'SlewNeg', file: 'slewNeg' },
  slewUp: { entry: 'SlewPos', file: 'slewPos' },
  readings: { entry: 'Reading', file: 'reading' },
  outputs: { entry: 'Output', file: 'output' },
  hysteresisUp: { entry: 'PositiveHysteresis', file: 'positiveHysteresis' },
  hysteresisDown: { entry: 'NegativeHysteresis', file: 'negativeHysteresis' },
} as const;

export type Coefficient = keyof typeof KEYS;
export type Form = 'entry' | 'file';
export type Coefficients = Record<Exclude<Coefficient, 'readings' | 'outputs'>, number> & {
  readings: number[];
  outputs: number[];
};

export type Threshold = 'warningLow' | 'warningHigh' | 'criticalLow' | 'criticalHigh';

export interface InputConfig {
  /** A sensor's name. In an entry it is a regular expression, which may match several. */
  name: string;
  /** Read from here, and not from the BMC's sensor. */
  sysfsPath?: string;
  /** The host writes it, so no sensor of the board is behind it. */
  isExternal?: boolean;
  /** A reading of 0 or less fails it. */
  isMargin: boolean;
  failsWhileUnavailable: boolean;
  isExcusedWithHost: boolean;
  /** 0 for never. */
  timeoutSeconds: number;
  /** The real daemon would turn its reading into a share of the sensor's range. */
  isRescaled?: boolean;
}

export interface OutputConfig {
  /** As for an input. */
  name: string;
  sysfsPath?: string;
  /** What is written for 0% and for 100%. */
  least: number;
  most: number;
}

export interface LoopConfig {
  name: string;
  form: Form;
  kind: LoopKind;
  /** `file:line` of the loop under '', and of its `inputs`, `outputs` and `zones`. */
  places: Record<string, string>;
  zones: string[];
  inputs: InputConfig[];
  outputs: OutputConfig[];
  /** Inputs whose failure does not send the zone to failsafe. */
  excused: string[];
  /** For each input of a margin loop that reads a temperature: the temperature at which no margin is left. */
  marginZeros: number[];
  /** Each input gets a loop of its own, whose setpoint counts from this threshold of that sensor. */
  setpointFrom?: Threshold;
  /** 0 leaves it to the zone. */
  failsafePercent: number;
  /** The time step that the arithmetic assumes, whatever the real one is. */
  sampleSeconds: number;
  /** The hysteresis is a band around the setpoint, below which the loop rests. */
  hasSetpointBand: boolean;
  coefficients: Coefficients;
  /** The loop exists only while this module is in. */
  module?: string;
  /** As it stands in its file. */
  written: Record<string, unknown>;
}

export function isStepwise({ kind }: Pick<LoopConfig, 'kind'>): boolean {
  return kind === 'floor' || kind === 'ceiling';
}

const OF_STEPWISE: readonly Coefficient[] = ['readings', 'outputs', 'hysteresisUp', 'hysteresisDown'];

/** Those that have an effect on this loop. */
export function coefficientsOf(loop: LoopConfig): readonly Coefficient[] {
  if (isStepwise(loop)) return OF_STEPWISE;
  const unused = ['readings', 'outputs', ...(loop.kind === 'fan' ? ['setpoint'] : [])];
  return (Object.keys(KEYS) as Coefficient[]).filter((key) => !unused.includes(key));
}

/** Takes the numbers from a loop as it is written. One that is left out is 0. */
export function readCoefficients(
  written: Record<string, unknown>,
  form: Form,
  steps: Pick<Coefficients, 'readings' | 'outputs'> = { readings: [], outputs: [] },
): Coefficients {
  const numbers = Object.entries(KEYS).map(([key, names]) => [key, Number(written[names[form]] ?? 0)]);
  return { ...(Object.fromEntries(numbers) as Coefficients), ...steps };
}
