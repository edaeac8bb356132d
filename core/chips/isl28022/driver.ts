import { range, signed } from '../../base/numbers';
import { asLong, divide, largestLong } from '../../linux/arithmetic';
import type { Driver } from '../../linux/driver';
import { checked, oneOf, refuseProperty } from '../../linux/refusals';
import { registerAttributes } from '../../linux/register-access';
import { RegisterCache } from '../../linux/register-cache';
import * as ina from '../ina2xx/registers';
import * as reg from './registers';

interface State {
  shuntMicroOhms: number;
  /** The shunt's range, in multiples of 40 mV. */
  gain: number;
}

const RANGE_PROPERTY = 'renesas,shunt-range-microvolt';
const SAMPLES_PROPERTY = 'renesas,average-samples';
const NARROWEST_RANGE_UV = 40_000;
/** The 60 V range, and both converters without pause. */
const CONFIG = 0x6007;
const AVERAGING = 0x08;
/** For each multiple of the range. Below it, a reading can pass 50 A. */
const LEAST_SHUNT_MICRO_OHMS = 800;

export const isl28022Driver: Driver<State> = {
  name: 'isl28022',

  *probe(client) {
    const { properties, bus } = client;
    const choice = (name: string, first: number, count: number, usual: number): number =>
      Math.log2(
        checked(client, name, properties.number(name) ?? usual, oneOf(range(count).map((power) => first << power))) /
          first,
      );
    const shuntMicroOhms = properties.number(reg.SHUNT_PROPERTY) ?? reg.USUAL_SHUNT_MICRO_OHMS;
    const widening = choice(RANGE_PROPERTY, NARROWEST_RANGE_UV, 4, 8 * NARROWEST_RANGE_UV);
    const converter = AVERAGING | choice(SAMPLES_PROPERTY, 1, 8, 1);
    if (shuntMicroOhms === 0) refuseProperty(client, `${reg.SHUNT_PROPERTY} is 0, so no current can be worked out`);
    const least = LEAST_SHUNT_MICRO_OHMS << widening;
    if (shuntMicroOhms < least) {
      client.log(
        'warning',
        `Linux 7.2 refuses a shunt below ${least} µΩ unless ${RANGE_PROPERTY} narrows the range; binding anyway`,
      );
    }
    yield* bus.writeWordSwapped(ina.CONFIG, CONFIG | (widening << 11) | (converter << 7) | (converter << 3));
    yield* bus.writeWordSwapped(ina.CALIBRATION, 0x8000 >> widening);
    return { shuntMicroOhms, gain: 1 << widening };
  },

  expose({ bus, wordBits }, { shuntMicroOhms, gain }) {
    const value = registerAttributes(RegisterCache.uncached(bus, 'big-endian word'));
    const hwmon = {
      // Unlike the INA219's driver, it gives the bus first.
      in: [
        { input: value(ina.BUS_VOLTAGE, (raw) => raw & 0xfffc) },
        { input: value(ina.SHUNT_VOLTAGE, (raw) => divide(signed(raw, 13 + Math.log2(gain)), 100)) },
      ],
      curr: [
        { input: value(ina.CURRENT, (raw) => divide(asLong(signed(raw, 16) * 1250 * gain, wordBits), shuntMicroOhms)) },
      ],
      power: [
        {
          input: value(ina.POWER, (raw) =>
            Math.min(divide(51_200_000 * gain * raw, shuntMicroOhms), largestLong(wordBits)),
          ),
        },
      ],
    };
    return { hwmon };
  },
};
