import { errno } from '../../base/errno';
import { bitField, clamp, fromHighFirst, hex, signed } from '../../base/numbers';
import type { Task } from '../../base/task';
import { closestIndex, divideRounded, largestLong } from '../../linux/arithmetic';
import { constant, type Attribute, type Files } from '../../linux/attribute';
import type { Client } from '../../linux/client';
import type { Driver } from '../../linux/driver';
import type { Hwmon } from '../../linux/hwmon';
import { checked, needed, oneOf, refuseProperty } from '../../linux/refusals';
import { registerAttributes } from '../../linux/register-access';
import { RegisterCache } from '../../linux/register-cache';
import * as ina from '../ina238/registers';
import { AVERAGES } from '../ina2xx/registers';
import * as reg from './registers';

interface State {
  /** 4 for the widest range of the shunt's voltage, and 1 for the narrowest. */
  gain: number;
  currentStepUa: number;
  adcConfig: number;
}

const CONFIG_BY_GAIN: Record<number, number> = { 4: 0x05, 2: 0x0d, 1: 0x15 };
/** Everything, continuously, 16 samples to a result. */
const ADC_CONFIG = 0xfb6a;
/** With this, CURRENT equals the shunt's voltage. */
const CALIBRATION = 4096;
const TIME_BITS = [9, 6, 3];
const LARGEST_INT = 2 ** 31 - 1;

function timingFiles({ bus, wordBits }: Client, state: State): Files {
  const samples = (): number => AVERAGES[state.adcConfig & 7];
  const intervalUs = (): number =>
    samples() * TIME_BITS.reduce((sum, bit) => sum + reg.CONVERSIONS_US[bitField(state.adcConfig, bit, 3)], 0);
  function* configure(bits: number[], step: number): Task {
    const config = bits.reduce((word, bit) => (word & ~(7 << bit)) | (step << bit), state.adcConfig);
    yield* bus.writeWordSwapped(ina.ADC_CONFIG, config);
    state.adcConfig = config;
  }
  const interval = (unitUs: number): Attribute => ({
    ...constant(() => divideRounded(intervalUs(), unitUs)),
    write(wanted) {
      const eachUs = divideRounded(
        unitUs * clamp(wanted, 0, Math.floor(LARGEST_INT / unitUs)),
        TIME_BITS.length * samples(),
      );
      return configure(TIME_BITS, closestIndex(eachUs, reg.CONVERSIONS_US));
    },
  });
  return {
    samples: {
      ...constant(samples),
      write: (wanted: number) => configure([0], closestIndex(wanted, AVERAGES, wordBits)),
    },
    update_interval: interval(1000),
    update_interval_us: interval(1),
  };
}

function channelsOf({ bus, wordBits }: Client, { gain, currentStepUa }: State): Hwmon {
  const value = registerAttributes(RegisterCache.uncached(bus, 'big-endian word'));
  const alarm = (flag: number): Attribute => value(ina.ALERTS, (alerts) => Number(Boolean(alerts & flag)));
  const bounds = {
    shunt: { min: ina.SHUNT_LOW, max: ina.SHUNT_HIGH, under: ina.SHUNT_UNDER, over: ina.SHUNT_OVER },
    bus: { min: ina.BUS_LOW, max: ina.BUS_HIGH, under: ina.BUS_UNDER, over: ina.BUS_OVER },
  };
  /** A count is `step` over `per` of the file's unit, and a limit is first kept to `span`. */
  const channel = (
    input: number,
    { min, max, under, over }: typeof bounds.bus,
    step: number,
    per: number,
    span: [number, number],
  ): Files => {
    const show = (raw: number): number => divideRounded(signed(raw, 16) * step, per);
    const store = (wanted: number): number =>
      clamp(divideRounded(clamp(wanted, ...span) * per, step), -0x8000, 0x7fff) & 0xffff;
    return {
      input: value(input, show),
      min: value(min, show, store),
      max: value(max, show, store),
      min_alarm: alarm(under),
      max_alarm: alarm(over),
    };
  };
  const powerStepUw = divideRounded(24 * currentStepUa, 100);
  const microwatts = (counts: number): number => Math.min(counts * powerStepUw, largestLong(wordBits));
  const wide = (address: number, bytes: number, show: (counts: number) => number | bigint): Attribute => ({
    *read() {
      return show(fromHighFirst(yield* bus.readI2cBlock(address, bytes)));
    },
  });
  const milliCelsius = (raw: number): number => (signed(raw, 16) * 1000) >> 7;
  const powerLimit = (uw: number): number =>
    Math.min(Math.floor(divideRounded(clamp(uw, 0, largestLong(wordBits) / 2), powerStepUw) / 256), 0xffff);
  return {
    in: [
      channel(ina.CURRENT, bounds.shunt, 1250 * gain, 1e6, [-164, 164]),
      channel(ina.BUS_VOLTAGE, bounds.bus, 3_750_000, 1e6, [0, 150_000]),
    ],
    curr: [channel(ina.CURRENT, bounds.shunt, currentStepUa, 1000, [-1e6, 1e6])],
    power: [
      {
        input: wide(ina.POWER, 3, microwatts),
        input_highest: wide(reg.PEAK_POWER, 3, microwatts),
        max: value(ina.POWER_HIGH, (raw) => microwatts(raw << 8), powerLimit),
        max_alarm: alarm(ina.POWER_OVER),
      },
    ],
    energy: [{ input: wide(reg.ENERGY, 5, (counts) => BigInt(counts) * BigInt(16 * powerStepUw)) }],
    temp: [
      {
        input: value(ina.TEMPERATURE, milliCelsius),
        max: value(
          ina.TEMPERATURE_HIGH,
          milliCelsius,
          (wanted) => divideRounded(128 * clamp(wanted, -255_992, 255_992), 1000) & 0xffff,
        ),
        max_alarm: alarm(ina.TOO_HOT),
      },
    ],
  };
}

/** Linux's ina238 driver as it is in 7.2, which has been much reworked since 6.12. */
export const sq52206Driver: Driver<State> = {
  name: 'ina238',

  *probe(client) {
    const { properties, bus } = client;
    const shuntMicroOhms = properties.number('shunt-resistor') ?? reg.USUAL_SHUNT_MICRO_OHMS;
    const gain = checked(client, 'ti,shunt-gain', properties.number('ti,shunt-gain') ?? 4, oneOf([1, 2, 4]));
    const currentStepUa = divideRounded(1_250_000 * gain, shuntMicroOhms);
    if (!(currentStepUa >= 3 && shuntMicroOhms > 0))
      refuseProperty(client, `a shunt of ${shuntMicroOhms} µΩ gives no usable step of power`);
    const settings = [
      [ina.CALIBRATION, CALIBRATION],
      [ina.CONFIG, CONFIG_BY_GAIN[gain]],
      [ina.ADC_CONFIG, ADC_CONFIG],
      [ina.ALERTS, ina.COMPARES_AVERAGES | (properties.has('ti,alert-polarity-active-high') ? ina.ACTIVE_HIGH : 0)],
    ];
    for (const [address, word] of settings)
      yield* needed(client, `set up register ${hex(address)}`, bus.writeWordSwapped(address, word), errno('ENODEV'));
    return { gain, currentStepUa, adcConfig: ADC_CONFIG };
  },

  expose: (client, state) => ({ hwmon: { ...channelsOf(client, state), extra: timingFiles(client, state) } }),
};
