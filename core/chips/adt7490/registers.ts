import { range, signed } from '../../base/numbers';
import { scaled, type Register } from '../../hardware/registers';
import { identity, reading, setting } from '../kit/byte-registers';

export const SECOND_REVISION = 0x12;
export const REVISION = 0x3f;
export const CONFIG1 = 0x40;
export const CONFIG2 = 0x73;
export const CONFIG3 = 0x78;
export const CONFIG4 = 0x7d;
export const CONFIG5 = 0x7c;
const ACOUSTICS = 0x62;
export const STATUS = { first: 0x41, second: 0x42, fourth: 0x81 };
export const LOW_BITS = { first: 0x76, second: 0x77, third: 0x1f };

export const STARTED = 0x01;
const NO_ATTENUATORS = 0x20;
export const PWM2_IS_ALERT = 0x01;
export const THERM_ENABLED = 0x02;
export const PIN14_FUNCTION = 0x03;
export const THERM_TO_MAX_DUTY = 0x08;
export const TWOS_COMPLEMENT = 0x01;
const WHOLE_DEGREE_OFFSETS = 0x02;
export const INVERTED = 0x10;

/** Some bits of a register: a flag, a result's two lowest, or a nibble. */
export type Place = readonly [address: number, bit: number];

interface Limited {
  result: number;
  low: Place;
  min: number;
  max: number;
  flag: Place;
}

export interface Voltage extends Limited {
  /** The attenuator's whole resistance, and that of its lower part. */
  divider: readonly [whole: number, lower: number];
  /** In CONFIG4, where the attenuator can be bypassed. */
  bypassBit?: number;
}

const rail = (index: number, divider: Voltage['divider'], bypassBit?: number): Voltage => ({
  result: 0x20 + index,
  low: index < 4 ? [LOW_BITS.first, 2 * index] : [LOW_BITS.second, 0],
  min: 0x44 + 2 * index,
  max: 0x45 + 2 * index,
  flag: index < 4 ? [STATUS.first, index] : [STATUS.second, 0],
  divider,
  bypassBit,
});

export const VOLTAGES: readonly Voltage[] = [
  rail(0, [139, 94], 4),
  rail(1, [700, 525], 5),
  rail(2, [139, 71]),
  rail(3, [140, 47], 6),
  rail(4, [140, 20], 7),
  { result: 0x1e, low: [LOW_BITS.third, 4], min: 0x84, max: 0x86, flag: [STATUS.fourth, 7], divider: [90, 45] },
  { result: 0x1d, low: [LOW_BITS.third, 6], min: 0x85, max: 0x87, flag: [STATUS.fourth, 6], divider: [90, 45] },
];

export const CONVERTER_MV = 2250;

export function dividerOf({ divider, bypassBit }: Voltage, config2: number, config4: number): Voltage['divider'] {
  return bypassBit !== undefined && (config2 & NO_ATTENUATORS || config4 & (1 << bypassBit)) ? [1, 1] : divider;
}

/** The first diode, the die and the second diode. `range` also holds the frequency of the output with that number. */
export const TEMPERATURES = range(3).map((index) => ({
  result: 0x25 + index,
  low: [LOW_BITS.second, 2 + 2 * index] as Place,
  min: 0x4e + 2 * index,
  max: 0x4f + 2 * index,
  flag: [STATUS.first, 4 + index] as Place,
  fault: index === 1 ? undefined : ([STATUS.second, 6 + index / 2] as Place),
  range: 0x5f + index,
  start: 0x67 + index,
  therm: 0x6a + index,
  offset: 0x70 + index,
  hysteresis: [0x6d + (index >> 1), index === 1 ? 0 : 4] as Place,
  smoothing: [ACOUSTICS + Math.min(index, 1), index === 2 ? 4 : 0] as Place,
}));

export type Temperature = (typeof TEMPERATURES)[number];

export const degreesOf = (byte: number, config5: number): number =>
  config5 & TWOS_COMPLEMENT ? signed(byte, 8) : byte - 64;
export const offsetStepOf = (config5: number): number => (config5 & WHOLE_DEGREE_OFFSETS ? 1 : 0.5);

/** From a fan's start to its full speed, by the high half of a `range` register. */
export const RANGES_MILLI_CELSIUS = [
  2000, 2500, 3330, 4000, 5000, 6670, 8000, 10_000, 13_330, 16_000, 20_000, 26_670, 32_000, 40_000, 53_330, 80_000,
];

/** Counts take two registers, the low byte first. */
export const FANS = range(4).map((index) => ({
  result: 0x28 + 2 * index,
  min: 0x54 + 2 * index,
  flag: [STATUS.second, 2 + index] as Place,
}));
export const COUNTS_AT_ONE_RPM = 5_400_000;

export const OUTPUTS = range(3).map((index) => ({
  duty: 0x30 + index,
  highest: 0x38 + index,
  config: 0x5c + index,
  lowest: 0x64 + index,
  neverStops: [ACOUSTICS, 5 + index] as Place,
}));

export const Behaviour = { Full: 3, Off: 4, Manual: 7 } as const;
/** By the top three bits of an output's `config`: a bit for each temperature that steers it. */
export const STEERED_BY = [1, 2, 4, 0, 0, 6, 7, 0];

const degrees: Partial<Register> = {
  decode: (raw, lookup) => ({ value: degreesOf(raw, lookup(CONFIG5) ?? TWOS_COMPLEMENT), unit: '°C' }),
};
const steers = { effect: 'output' } as const;
const percent = { ...steers, ...scaled('%', 100 / 255, { bits: 8 }) };

function volts(channel: Voltage): Partial<Register> {
  return {
    decode(raw, lookup) {
      const [whole, lower] = dividerOf(channel, lookup(CONFIG2) ?? 0, lookup(CONFIG4) ?? 0);
      return { value: (raw * CONVERTER_MV * whole) / lower / 256_000, unit: 'V' };
    },
  };
}

export const REGISTERS: readonly Register[] = [
  ...VOLTAGES.flatMap((channel, index) => [
    reading(`IN${index}`, channel.result, volts(channel)),
    setting(`IN${index}_LOW`, channel.min, 0, volts(channel)),
    setting(`IN${index}_HIGH`, channel.max, 0xff, volts(channel)),
  ]),
  ...TEMPERATURES.flatMap((channel, index) => [
    reading(`TEMP${index + 1}`, channel.result, degrees),
    setting(`TEMP${index + 1}_LOW`, channel.min, 0x81, degrees),
    setting(`TEMP${index + 1}_HIGH`, channel.max, 0x7f, degrees),
    setting(`TEMP${index + 1}_RANGE`, channel.range, 0xcc, steers),
    setting(`TEMP${index + 1}_TMIN`, channel.start, 90, { ...steers, ...degrees }),
    setting(`TEMP${index + 1}_THERM`, channel.therm, 100, { ...steers, ...degrees }),
    setting(`TEMP${index + 1}_OFFSET`, channel.offset, 0),
  ]),
  ...FANS.flatMap(({ result, min }, index) =>
    ['LOW', 'HIGH'].flatMap((half, at) => [
      reading(`TACH${index + 1}_${half}`, result + at),
      setting(`TACH${index + 1}_MIN_${half}`, min + at, 0xff),
    ]),
  ),
  ...OUTPUTS.flatMap(({ duty, highest, config, lowest }, index) => [
    setting(`PWM${index + 1}`, duty, 0xff, { ...percent, live: true }),
    setting(`PWM${index + 1}_MAX`, highest, 0xff, percent),
    setting(`PWM${index + 1}_MIN`, lowest, 0x80, percent),
    setting(`PWM${index + 1}_CONFIG`, config, 0x62, {
      ...steers,
      fields: [
        {
          name: 'BEHAVIOUR',
          bit: 5,
          width: 3,
          choices: ['remote 1', 'local', 'remote 2', 'full', 'off', 'local and remote 2', 'all three', 'manual'],
        },
        { name: 'INVERT', bit: 4 },
      ],
    }),
  ]),
  ...Object.values(STATUS).map((address, index) =>
    reading(`STATUS${[1, 2, 4][index]}`, address, { access: 'read-to-clear' }),
  ),
  ...Object.values(LOW_BITS).map((address, index) => reading(`EXTENDED_RESOLUTION${index + 1}`, address)),
  setting('ACOUSTICS1', ACOUSTICS, 0, steers),
  setting('ACOUSTICS2', ACOUSTICS + 1, 0, { ...steers, storedOnly: true }),
  setting('HYSTERESIS1', 0x6d, 0x44, { storedOnly: true }),
  setting('HYSTERESIS2', 0x6e, 0x40, { storedOnly: true }),
  setting('CONFIG1', CONFIG1, 0x05, steers),
  setting('CONFIG2', CONFIG2, 0),
  setting('CONFIG3', CONFIG3, 0, { storedOnly: true }),
  setting('CONFIG4', CONFIG4, 0),
  setting('CONFIG5', CONFIG5, TWOS_COMPLEMENT),
  setting('REVISION2', SECOND_REVISION, 0, { access: 'read-only' }),
  identity('COMPANY_ID', 0x3e, 0x41),
  identity('VERSION', REVISION, 0x6f),
].sort((first, second) => first.address - second.address);
