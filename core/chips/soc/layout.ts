import type { PropertyReader } from '../../hardware/properties';

/** A PWM and tachometer block inside a BMC chip. */
export interface FanBlock {
  title: string;
  compatibles: string[];
  /** 0 where the outputs belong to Linux's PWM subsystem, and not to hwmon. */
  pwmPorts: number;
  /** How many it has there. */
  pwmLines?: number;
  /** The steps of a duty cycle. */
  pwmSteps: number;
  /** The property of a fan's node that lists its tachometers. */
  tachProperty: string;
}

export const TACH_CHANNELS = 16;
export const FULL_PWM = 255;
export const AST2600_PWM_STEPS = 256;

export const FAN_BLOCKS: Record<string, FanBlock> = {
  'aspeed-pwm-tacho': {
    title: 'Aspeed AST2400 and AST2500 fan control',
    compatibles: ['aspeed,ast2400-pwm-tacho', 'aspeed,ast2500-pwm-tacho'],
    pwmPorts: 8,
    pwmSteps: 96,
    tachProperty: 'aspeed,fan-tach-ch',
  },
  'aspeed-pwm-tach': {
    title: 'Aspeed AST2600 PWM outputs and tachometers',
    compatibles: ['aspeed,ast2600-pwm-tach'],
    pwmPorts: 0,
    pwmLines: 16,
    pwmSteps: AST2600_PWM_STEPS,
    tachProperty: 'tach-ch',
  },
  'npcm750-pwm-fan': {
    title: 'Nuvoton NPCM7xx fan control',
    compatibles: ['nuvoton,npcm750-pwm-fan'],
    pwmPorts: 8,
    pwmSteps: FULL_PWM,
    tachProperty: 'fan-tach-ch',
  },
  'npcm845-pwm-fan': {
    title: 'Nuvoton NPCM8xx fan control',
    compatibles: ['nuvoton,npcm845-pwm-fan'],
    pwmPorts: 12,
    pwmSteps: FULL_PWM,
    tachProperty: 'fan-tach-ch',
  },
};

export const IIO_HWMON = 'iio-hwmon';
export const PWM_FAN = 'pwm-fan';

/** The channels in use, numbered from 1 as their files are. */
export function fanLayout(properties: PropertyReader): { pwms: number[]; fans: number[] } {
  const numbered = (name: string): number[] => (properties.numbers(name) ?? []).map((channel) => channel + 1);
  return { pwms: numbered('pwm-ports'), fans: numbered('tach-channels') };
}

/** The outputs that belong to Linux's PWM subsystem. The board of an older recording has none. */
export function pwmLineCount(properties: PropertyReader): number {
  return properties.number('pwm-lines') ?? 0;
}

export interface PwmFanLayout {
  /** The controller's node. */
  supplier: string;
  channel: number;
  periodNs: number;
  isInverted: boolean;
  tachometers: number;
}

export function pwmFanLayout(properties: PropertyReader): PwmFanLayout {
  const [channel = 0, periodNs = 0, flags = 0] = properties.numbers('pwm-cells') ?? [];
  const [supplier, tachometers] = [properties.string('pwm-supplier') ?? '', properties.number('tachometers') ?? 0];
  return { supplier, channel, periodNs, isInverted: Boolean(flags & 1), tachometers };
}

/** An IIO channel of the part with that node. */
export interface SuppliedChannel {
  supplier: string;
  index: number;
}

export function suppliedChannels(properties: PropertyReader): SuppliedChannel[] {
  const indexes = properties.numbers('io-indexes') ?? [];
  return (properties.strings('io-suppliers') ?? []).map((supplier, at) => ({ supplier, index: indexes[at] ?? 0 }));
}

export interface AdcChannel {
  /** `in1`. */
  name: string;
  counts: number;
  /** At the top of its divider, if it has one. */
  fullScaleMillivolts: number;
}

export function adcChannels(properties: PropertyReader): AdcChannel[] {
  const bits = properties.numbers('resolution-bits') ?? [];
  return (properties.numbers('full-scale-microvolt') ?? []).map((microvolts, index) => ({
    name: `in${index + 1}`,
    counts: 2 ** (bits[index] ?? 10),
    fullScaleMillivolts: microvolts / 1000,
  }));
}
