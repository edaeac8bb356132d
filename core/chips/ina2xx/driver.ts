import { closestIndex, divide, divideRounded, largestLong } from '../../linux/arithmetic';
import type { Attribute } from '../../linux/attribute';
import type { Client } from '../../linux/client';
import type { Driver } from '../../linux/driver';
import { parseUnsignedLong } from '../../linux/parse-number';
import { RegisterCache, type CachedValues } from '../../linux/register-cache';
import { refusal } from '../../linux/refusals';
import { errno } from '../../base/errno';
import { bitField, clamp, signed } from '../../base/numbers';
import { attempt, mapped, type Task } from '../../base/task';
import { MILLISECOND_NS } from '../../base/time';
import * as reg from './registers';

/** Linux picks the calibration that makes CURRENT equal SHUNT_VOLTAGE, whatever the shunt. */
const INA219 = {
  config: 0x399f,
  calibration: 4096,
  shuntCountsPerMv: 100,
  busShift: 3,
  busStepUv: 4000,
  powerFactor: 20,
};
const INA226 = {
  config: 0x4527,
  calibration: 2048,
  shuntCountsPerMv: 400,
  busShift: 0,
  busStepUv: 1250,
  powerFactor: 25,
};
const SY24655 = { ...INA226, calibration: 4096 };
const SETUPS: Record<string, typeof INA219> = { ina219: INA219, ina220: INA219, sy24655: SY24655 };
/** The SY24655 sums without end, and starts again at each read. */
const ACCUMULATION = 0x044c;

const DEFAULT_SHUNT_MICRO_OHMS = 10_000;
const SAMPLE_US = 2200;
const SLOWEST_CONVERSION_NS = 69 * MILLISECOND_NS;
const RECOVERY_TRIES = 5;
const ALERT_FUNCTIONS = 0xfc00;

interface State {
  shuntMicroOhms: number;
  cache: CachedValues;
}

/** Between register counts and sysfs units. */
interface Scale {
  show: (raw: number) => number;
  store(value: number): number;
}

const setupOf = ({ name }: Client): typeof INA219 => SETUPS[name] ?? INA226;

function cacheOf({ bus }: Client, { cache }: State): RegisterCache {
  return new RegisterCache(
    bus,
    'big-endian word',
    cache,
    (address) => address >= reg.SHUNT_VOLTAGE && address <= reg.CURRENT,
  );
}

function checkedShunt(client: Client, microOhms: number): number {
  if (microOhms === 0 || microOhms > 1e9 / setupOf(client).shuntCountsPerMv) throw errno('EINVAL');
  return microOhms;
}

function scalesOf(client: Client, state: State): Record<'shunt' | 'bus' | 'current' | 'power', Scale> {
  const { shuntCountsPerMv, busShift, busStepUv, powerFactor } = setupOf(client);
  const currentStepUa = (): number => divideRounded(1e9 / shuntCountsPerMv, state.shuntMicroOhms);
  const powerStepUw = (): number => powerFactor * currentStepUa();
  // A limit is first cut to where its rounding cannot overflow a long.
  const most = largestLong(client.wordBits);
  const mostMa = (): number => divide(most - divide(currentStepUa(), 2), 1000);
  return {
    shunt: {
      show: (raw) => divideRounded(signed(raw, 16), shuntCountsPerMv),
      store: (mv) => Math.min(mv * shuntCountsPerMv, 0x7fff),
    },
    bus: {
      show: (raw) => divideRounded((raw >> busShift) * busStepUv, 1000),
      store: (mv) => Math.min(divideRounded(mv * 1000, busStepUv), 0xffff),
    },
    current: {
      show: (raw) => divideRounded(signed(raw, 16) * currentStepUa(), 1000),
      store: (ma) => Math.min(divideRounded(Math.min(ma, mostMa()) * 1000, currentStepUa()), 0x7fff),
    },
    power: {
      show: (raw) => Math.min(raw * powerStepUw(), most),
      store: (uw) => Math.min(divideRounded(Math.min(uw, most - powerStepUw()), powerStepUw()), 0xffff),
    },
  };
}

/** Undefined from a chip whose CALIBRATION is blank, as after a brown-out. Only a power of 0 gives cause to look. */
function* calibratedPower({ bus }: Client): Task<number | undefined> {
  const raw = yield* bus.readWordSwapped(reg.POWER);
  return raw || (yield* bus.readWordSwapped(reg.CALIBRATION)) ? raw : undefined;
}

function* readPower(client: Client, state: State, triesLeft: number = RECOVERY_TRIES): Task<number> {
  if (triesLeft === 0)
    throw refusal(client, `CALIBRATION is still 0 after ${RECOVERY_TRIES} writes, so power is unknown`);
  const raw = yield* calibratedPower(client);
  if (raw !== undefined) return raw;
  client.log('warning', 'CALIBRATION has gone back to 0, as after a loss of power; writing all settings again');
  yield* attempt(cacheOf(client, state).writeBack());
  yield SLOWEST_CONVERSION_NS;
  return yield* readPower(client, state, triesLeft - 1);
}

/** Of the results since the last call. */
function* meanPower({ bus }: Client): Task<number> {
  const bytes = yield* bus.readI2cBlock(reg.ENERGY, 6);
  const [count, sum] = [0, 3].map((at) => (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2]);
  return count === 0 ? 0 : divideRounded(sum, count);
}

export const ina2xxDriver: Driver<State> = {
  name: 'ina2xx',

  *probe(client) {
    const setup = setupOf(client);
    const shuntMicroOhms = checkedShunt(client, client.properties.number('shunt-resistor') ?? DEFAULT_SHUNT_MICRO_OHMS);
    const state = { shuntMicroOhms, cache: {} };
    const registers = cacheOf(client, state);
    yield* registers.write(reg.CONFIG, setup.config);
    if (setup !== INA219) {
      const polarity = client.properties.has('ti,alert-polarity-active-high') ? reg.ALERT_ACTIVE_HIGH : 0;
      yield* attempt(
        registers.update(reg.MASK_ENABLE, reg.ALERT_LATCHES | reg.ALERT_ACTIVE_HIGH, reg.ALERT_LATCHES | polarity),
      );
    }
    if (setup === SY24655) yield* registers.write(reg.ACCUMULATION, ACCUMULATION);
    yield* registers.write(reg.CALIBRATION, setup.calibration);
    return state;
  },

  expose(client, state) {
    const registers = cacheOf(client, state);
    const { shunt, bus, current, power } = scalesOf(client, state);
    const setup = setupOf(client);
    const hasAlerts = setup !== INA219;

    const input = (scale: Scale, readRaw: () => Task<number>): Attribute => ({
      read: () => mapped(readRaw(), scale.show),
    });
    // The chip has one limit register, so setting a limit drops the one before, and 0 drops it without another.
    const limit = (scale: Scale, alertFunction: number): Attribute | false =>
      hasAlerts && {
        *read() {
          return (yield* registers.read(reg.MASK_ENABLE)) & alertFunction
            ? scale.show(yield* registers.read(reg.ALERT_LIMIT))
            : 0;
        },
        *write(value) {
          if (value < 0) throw errno('EINVAL');
          yield* registers.update(reg.MASK_ENABLE, ALERT_FUNCTIONS, 0);
          yield* registers.write(reg.ALERT_LIMIT, scale.store(value));
          if (value !== 0) yield* registers.update(reg.MASK_ENABLE, ALERT_FUNCTIONS, alertFunction);
        },
      };
    const alarm = (alertFunction: number): Attribute | false =>
      hasAlerts && {
        *read() {
          const mask = yield* client.bus.readWordSwapped(reg.MASK_ENABLE);
          return Number(Boolean(mask & alertFunction && mask & reg.ALERT_FLAG));
        },
      };
    const channel = (
      scale: Scale,
      address: number,
      under: number,
      over: number,
    ): Record<string, Attribute | false> => ({
      input: input(scale, () => registers.read(address)),
      lcrit: limit(scale, under),
      lcrit_alarm: alarm(under),
      crit: limit(scale, over),
      crit_alarm: alarm(over),
    });
    const updateInterval: Attribute = {
      *read() {
        return divideRounded(reg.AVERAGES[bitField(yield* registers.read(reg.CONFIG), 9, 3)] * SAMPLE_US, 1000);
      },
      write(intervalMs) {
        const samples = divideRounded(clamp(intervalMs, 0, 32_000) * 1000, SAMPLE_US);
        return registers.update(reg.CONFIG, 0x0e00, closestIndex(samples, reg.AVERAGES) << 9);
      },
    };
    const shuntResistor: Attribute = {
      parse: parseUnsignedLong,
      *read() {
        return state.shuntMicroOhms;
      },
      *write(microOhms) {
        state.shuntMicroOhms = checkedShunt(client, microOhms);
      },
    };

    return {
      hwmon: {
        chip: { update_interval: setup === INA226 && updateInterval },
        in: [
          channel(shunt, reg.SHUNT_VOLTAGE, reg.SHUNT_UNDER, reg.SHUNT_OVER),
          channel(bus, reg.BUS_VOLTAGE, reg.BUS_UNDER, reg.BUS_OVER),
        ],
        curr: [channel(current, reg.SHUNT_VOLTAGE, reg.SHUNT_UNDER, reg.SHUNT_OVER)],
        power: [
          {
            input: input(power, () => readPower(client, state)),
            average: setup === SY24655 && input(power, () => meanPower(client)),
            crit: limit(power, reg.POWER_OVER),
            crit_alarm: alarm(reg.POWER_OVER),
          },
        ],
        extra: { shunt_resistor: shuntResistor },
      },
    };
  },

  announce: ({ name }, state) => `bound as ${name}, reckoning with a shunt of ${state.shuntMicroOhms} µΩ`,
};
