import { divide, largestLong } from '../../linux/arithmetic';
import type { Attribute } from '../../linux/attribute';
import { refuseProperty, needed, checked, oneOf } from '../../linux/refusals';
import type { Driver } from '../../linux/driver';
import { registerAttributes } from '../../linux/register-access';
import { errno } from '../../base/errno';
import { clamp, hex, signed } from '../../base/numbers';
import { RegisterCache } from '../../linux/register-cache';
import * as reg from './registers';

interface State {
  shuntMicroOhms: number;
  /** 4 for the wide range, 1 for the narrow one. */
  gain: number;
}

/** Everything, continuously, 16 samples to a result. */
const ADC_CONFIG = 0xfb6a;
/** Linux always calibrates for 1 mA a count across this shunt, and scales for the real one afterwards. */
const CALIBRATION = 0x4000;
const CALIBRATED_SHUNT_MICRO_OHMS = 20_000;

export const ina238Driver: Driver<State> = {
  name: 'ina238',

  *probe(client) {
    const shuntMicroOhms = client.properties.number('shunt-resistor') ?? 10_000;
    const gain = client.properties.number('ti,shunt-gain') ?? 4;
    if (shuntMicroOhms === 0) refuseProperty(client, 'shunt-resistor is 0, so no current can be worked out');
    checked(client, 'ti,shunt-gain', gain, oneOf([1, 4]));
    const settings = [
      [reg.CONFIG, gain === 1 ? reg.NARROW_RANGE : 0],
      [reg.ADC_CONFIG, ADC_CONFIG],
      [reg.CALIBRATION, CALIBRATION],
      [reg.ALERTS, reg.COMPARES_AVERAGES],
    ];
    for (const [address, value] of settings) {
      yield* needed(
        client,
        `set up register ${hex(address)}`,
        client.bus.writeWordSwapped(address, value),
        errno('ENODEV'),
      );
    }
    return { shuntMicroOhms, gain };
  },

  expose({ bus, wordBits }, { shuntMicroOhms, gain }) {
    const value = registerAttributes(RegisterCache.uncached(bus, 'big-endian word'));
    const alarm = (flag: number): Attribute => value(reg.ALERTS, (alerts) => Number(Boolean(alerts & flag)));
    const asWord = (code: number): number => clamp(code, -0x8000, 0x7fff);

    const countsPerMv = gain === 1 ? 800 : 200;
    const shuntMv = (raw: number): number => divide(signed(raw, 16), countsPerMv);
    const shuntLimit = (address: number): Attribute =>
      value(address, shuntMv, (mv) => asWord(clamp(mv, -163, 163) * countsPerMv));
    const busMv = (raw: number): number => divide(signed(raw, 16) * 3125, 1000);
    const busLimit = (address: number): Attribute =>
      value(address, busMv, (mv) => divide(clamp(mv, 0, 102_396) * 1000, 3125));
    const milliCelsius = (raw: number): number => (signed(raw, 16) >> 4) * 125;
    const milliamps = (raw: number): number =>
      divide((signed(raw, 16) * CALIBRATED_SHUNT_MICRO_OHMS * gain) | 0, 4 * shuntMicroOhms);
    const scale = 50 * CALIBRATED_SHUNT_MICRO_OHMS * gain;
    const microwatts = (counts: number): number =>
      Math.min(divide(counts * scale, shuntMicroOhms), largestLong(wordBits));
    // Linux scales the limit in 64 unsigned bits, so a negative one is vast, and keeps what a long holds of the result.
    const powerLimit = (uw: number): number => {
      const counts = BigInt.asUintN(64, BigInt(uw) * BigInt(20 * shuntMicroOhms)) / BigInt(20 * scale);
      return clamp(Number(BigInt.asIntN(wordBits, counts) >> 8n), 0, 0xffff);
    };
    const power: Attribute = {
      *read() {
        const [high, middle, low] = yield* bus.readI2cBlock(reg.POWER, 3);
        return microwatts((high << 16) | (middle << 8) | low);
      },
    };

    const hwmon = {
      in: [
        {
          input: value(reg.SHUNT_VOLTAGE, shuntMv),
          min: shuntLimit(reg.SHUNT_LOW),
          max: shuntLimit(reg.SHUNT_HIGH),
          min_alarm: alarm(reg.SHUNT_UNDER),
          max_alarm: alarm(reg.SHUNT_OVER),
        },
        {
          input: value(reg.BUS_VOLTAGE, busMv),
          min: busLimit(reg.BUS_LOW),
          max: busLimit(reg.BUS_HIGH),
          min_alarm: alarm(reg.BUS_UNDER),
          max_alarm: alarm(reg.BUS_OVER),
        },
      ],
      curr: [{ input: value(reg.CURRENT, milliamps) }],
      power: [
        {
          input: power,
          max: value(reg.POWER_HIGH, (raw) => microwatts(raw << 8), powerLimit),
          max_alarm: alarm(reg.POWER_OVER),
        },
      ],
      temp: [
        {
          input: value(reg.TEMPERATURE, milliCelsius),
          max: value(reg.TEMPERATURE_HIGH, milliCelsius, (wanted) => asWord(divide(wanted, 125) << 4) & 0xfff0),
          max_alarm: alarm(reg.TOO_HOT),
        },
      ],
    };
    return { hwmon };
  },

  announce: ({ name }, { shuntMicroOhms, gain }) =>
    `bound as ${name}, reckoning with a shunt of ${shuntMicroOhms} µΩ and a gain of ${gain}`,
};
