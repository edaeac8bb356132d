import { closestIndex, divideRounded } from '../../linux/arithmetic';
import type { Attribute } from '../../linux/attribute';
import type { Client } from '../../linux/client';
import type { Driver } from '../../linux/driver';
import { RegisterCache, type CachedValues } from '../../linux/register-cache';
import { bitField, clamp, range, signed, withBitField } from '../../base/numbers';
import { mapped, type Task } from '../../base/task';
import { AUXILIARY, CONFIG, HIGH_LIMIT, LOW_LIMIT, SHUTDOWN, TEMPERATURE } from './registers';

/** How Linux sets a part up, and what it believes of it. */
interface Setup {
  /** The choices of `update_interval`, and the one that binding selects. */
  intervalsMs: readonly number[];
  initialChoice?: number;
  /** Result width, or `by-interval` where the choices are 9 to 12 bits. */
  bits: number | 'by-interval';
  limitBits?: number;
  clears?: number;
  sets?: number;
  wideConfig?: boolean;
}

interface State {
  configAtProbe: number;
  config: number;
  choice: number;
  cache: CachedValues;
}

const LOWEST_LIMIT_MILLI_CELSIUS = -55_000;
const HIGHEST_LIMIT_MILLI_CELSIUS = 125_000;
const RATE_BITS = 0x60;

const fixed = (bits: number, intervalMs: number): Setup => ({ bits, intervalsMs: [intervalMs] });
const adjustable = (intervalsMs: number[], initialChoice: number, alsoClears: number = 0): Setup => ({
  bits: 'by-interval',
  intervalsMs,
  initialChoice,
  clears: RATE_BITS | alsoClears,
  sets: initialChoice << 5,
});
const LOW_POWER: Setup = { bits: 12, intervalsMs: [125, 250, 1000, 4000], wideConfig: true };
const TMP100 = adjustable([40, 80, 160, 320], 3, 0x80);
const TMP75 = adjustable([28, 55, 110, 220], 3, 0x80);

const SETUPS: Record<string, Setup> = {
  adt75: { ...fixed(12, 100), clears: 0x20 },
  as6200: { ...LOW_POWER, sets: 0x94c0 },
  at30ts74: adjustable([25, 50, 100, 200], 3),
  ds1775: adjustable([125, 250, 500, 1000], 2),
  ds75: adjustable([150, 300, 600, 1200], 2),
  ds7505: adjustable([25, 50, 100, 200], 3),
  g751: fixed(9, 100),
  lm75: fixed(9, 100),
  lm75a: fixed(9, 100),
  lm75b: fixed(11, 100),
  max6625: fixed(9, 142),
  max6626: { ...fixed(12, 142), limitBits: 9 },
  max31725: fixed(16, 50),
  max31726: fixed(16, 50),
  mcp980x: { ...adjustable([30, 60, 120, 240], 3, 0x80), limitBits: 9 },
  pct2075: { bits: 11, intervalsMs: range(31, 1).map((tenths) => 100 * tenths) },
  stds75: adjustable([150, 300, 600, 1200], 2),
  stlm75: fixed(9, 166),
  tcn75: fixed(9, 55),
  tmp100: TMP100,
  tmp101: TMP100,
  tmp105: TMP75,
  tmp112: { ...LOW_POWER, clears: 0x8000, sets: 0x60c0 },
  tmp175: TMP75,
  tmp275: TMP75,
  tmp75: TMP75,
  tmp75b: { bits: 12, intervalsMs: [27, 55, 111, 250], clears: 0xe0 },
  tmp75c: { ...fixed(12, 83), clears: 0x20 },
  tmp1075: { bits: 12, intervalsMs: [28, 55, 110, 220], clears: 0xe0 },
};

/** Changes the configuration, always leaving the chip converting. */
function* configure({ name, bus }: Client, state: State, clears: number, sets: number): Task {
  const { wideConfig } = SETUPS[name];
  const config = (state.config & ~(clears | (wideConfig ? SHUTDOWN << 8 : SHUTDOWN))) | sets;
  if (config === state.config) return;
  yield* wideConfig ? bus.writeWordSwapped(CONFIG, config) : bus.writeByte(CONFIG, config);
  state.config = config;
}

function* chooseInterval(client: Client, state: State, wantedMs: number): Task {
  const { name, bus } = client;
  const choice = closestIndex(wantedMs, SETUPS[name].intervalsMs, client.wordBits);
  if (name === 'pct2075') {
    yield* bus.writeByte(AUXILIARY, choice + 1);
  } else if (SETUPS[name].wideConfig) {
    yield* bus.writeWordSwapped(CONFIG, withBitField(yield* bus.readWordSwapped(CONFIG), 6, 2, 3 - choice));
  } else {
    yield* configure(client, state, RATE_BITS, choice << 5);
  }
  state.choice = choice;
}

export const lm75Driver: Driver<State> = {
  name: 'lm75',

  *probe(client) {
    const { wideConfig, initialChoice = 0, clears = 0, sets = 0 } = SETUPS[client.name];
    const config = yield* wideConfig ? client.bus.readWordSwapped(CONFIG) : client.bus.readByte(CONFIG);
    const state = { configAtProbe: config, config, choice: initialChoice, cache: {} };
    yield* configure(client, state, clears, sets);
    return state;
  },

  expose(client, state) {
    const setup = SETUPS[client.name];
    const registers = new RegisterCache(client.bus, 'big-endian word', state.cache, (address) => address < LOW_LIMIT);
    const resultBits = (): number => (setup.bits === 'by-interval' ? 9 + state.choice : setup.bits);

    function toMilliCelsius(word: number): number {
      const code = signed(word, 16) >> (16 - resultBits());
      return (code * 1000) >> (resultBits() - 8);
    }
    const milliCelsius = (address: number): Task<number> => mapped(registers.read(address), toMilliCelsius);
    const limit = (address: number): Attribute => ({
      read: () => milliCelsius(address),
      write: (value) => {
        const bits = setup.limitBits ?? resultBits();
        const wanted = clamp(value, LOWEST_LIMIT_MILLI_CELSIUS, HIGHEST_LIMIT_MILLI_CELSIUS);
        return registers.write(address, divideRounded(wanted << (bits - 8), 1000) << (16 - bits));
      },
    });
    const updateInterval: Attribute = {
      *read() {
        return setup.intervalsMs[state.choice];
      },
      write: setup.intervalsMs.length > 1 ? (wantedMs) => chooseInterval(client, state, wantedMs) : undefined,
    };
    const alarm: Attribute = {
      *read() {
        return bitField(yield* registers.read(CONFIG), 5);
      },
    };

    return {
      hwmon: {
        thermalZones: true,
        chip: { update_interval: updateInterval },
        temp: [
          {
            input: { read: () => milliCelsius(TEMPERATURE) },
            max: limit(HIGH_LIMIT),
            max_hyst: limit(LOW_LIMIT),
            alarm: client.name === 'as6200' && alarm,
          },
        ],
      },
    };
  },

  announce: (client, _state, hwmonName) => `bound as ${client.name}, with its files in ${hwmonName}`,

  remove: (client, state) => client.bus.writeByte(CONFIG, state.configAtProbe),
};
