import { errno } from '../../base/errno';
import { bitField, clamp, range, signed, withBits } from '../../base/numbers';
import { attempt, type Task } from '../../base/task';
import { divide, divideRounded } from '../../linux/arithmetic';
import { constant, type Attribute } from '../../linux/attribute';
import type { Client } from '../../linux/client';
import type { Driver } from '../../linux/driver';
import type { TemperatureChannel } from '../../linux/hwmon';
import { refresh, shownAfter, type Refreshed } from '../../linux/refresh';
import { between, channelNodes, checked, refuseProperty } from '../../linux/refusals';
import { registerAttributes } from '../../linux/register-access';
import { RegisterCache, type CachedValues } from '../../linux/register-cache';
import * as reg from './registers';

interface State extends Refreshed {
  cache: CachedValues;
  atProbe: { config: number; isLocked: boolean };
  /** As in CONFIG. */
  enables: number;
  /** A read clears the chip's own copy, so this one serves for a round. */
  openDiodes: number;
  labels: (string | null)[];
}

const ENABLE_BITS = 0xff80;
const TWICE_A_SECOND = 5 << 2;

const registersOf = ({ bus }: Client, cache: CachedValues): RegisterCache =>
  new RegisterCache(bus, 'big-endian word', cache, (address) => address <= reg.OPEN_DIODES);
const bitOf = (channel: number): number => 1 << (reg.FIRST_CHANNEL_BIT + channel);
const milliCelsius = (raw: number): number => divideRounded((signed(raw, 16) >> 3) * 625, 10);

function* applyChannelNodes(client: Client, state: State): Task {
  for (const [channel, node] of channelNodes(client, state.labels.length)) {
    state.labels[channel] = node.string('label') ?? null;
    state.enables = withBits(state.enables, bitOf(channel), node.isEnabled());
    const correction = node.signedNumber('ti,n-factor');
    if (correction === undefined) continue;
    if (channel === 0) refuseProperty(client, 'channel 0 is the die, which has no n-factor');
    checked(client, 'ti,n-factor', correction, between(-128, 127));
    yield* registersOf(client, state.cache).write(reg.idealityOf(channel), (correction << 8) & 0xff00);
  }
}

function channelOf(client: Client, state: State, channel: number): TemperatureChannel {
  const registers = registersOf(client, state.cache);
  const value = registerAttributes(registers);
  const { therm, therm2 } = reg.COMPARATORS;
  const label = state.labels[channel];
  const isEnabled = (): boolean => Boolean(state.enables & bitOf(channel));
  const limit = (address: number): Attribute =>
    value(address, milliCelsius, (wanted) => (divideRounded(clamp(wanted, -255_000, 255_500), 500) << 6) & 0xffff);
  const release = (address: number): Attribute => ({
    *read() {
      return milliCelsius((yield* registers.read(address)) - (yield* registers.read(reg.HYSTERESIS)));
    },
  });
  function* setHysteresis(wanted: number): Task {
    const gap = milliCelsius(yield* registers.read(therm.limitOf(0))) - clamp(wanted, -256_000, 256_000);
    yield* registers.write(reg.HYSTERESIS, divideRounded(clamp(gap, 0, 255_000), 1000) << 7);
  }
  const flag = (status: number): number => bitField(status, reg.FIRST_CHANNEL_BIT + channel);
  const afterRound = shownAfter(() =>
    refresh(client, state, reg.intervalMsOf(state.cache[reg.CONFIG]), function* () {
      state.openDiodes = yield* registers.read(reg.OPEN_DIODES);
    }),
  );
  return {
    label: label !== null && constant(label),
    input: {
      *read() {
        if (!isEnabled()) throw errno('ENODATA');
        return milliCelsius(yield* registers.read(channel));
      },
    },
    enable: {
      ...constant(() => Number(isEnabled())),
      write: (isOn) =>
        registers.update(
          reg.CONFIG,
          ENABLE_BITS,
          (state.enables = withBits(state.enables, bitOf(channel), isOn !== 0)),
        ),
    },
    max: limit(therm.limitOf(channel)),
    max_hyst: { ...release(therm.limitOf(channel)), write: channel === 0 ? setHysteresis : undefined },
    max_alarm: value(therm.status, flag),
    crit: limit(therm2.limitOf(channel)),
    crit_hyst: release(therm2.limitOf(channel)),
    crit_alarm: value(therm2.status, flag),
    fault: channel > 0 && afterRound(() => flag(state.openDiodes)),
    offset:
      channel > 0 &&
      value(
        reg.offsetOf(channel),
        milliCelsius,
        (wanted) => (divideRounded(10 * clamp(wanted, -128_000, 127_937), 625) << 3) & 0xffff,
      ),
  };
}

export const tmp464Driver: Driver<State> = {
  name: 'tmp464',

  *probe(client) {
    const cache = {};
    const registers = registersOf(client, cache);
    const { channels } = reg.VARIANTS[client.name];
    const isLocked = (yield* registers.read(reg.LOCK)) === reg.LOCKED;
    if (isLocked) yield* registers.write(reg.LOCK, reg.UNLOCK_KEY);
    const atProbe = { config: yield* registers.read(reg.CONFIG), isLocked };
    const enables = bitOf(channels) - bitOf(0);
    yield* registers.update(reg.CONFIG, reg.RATE_BITS | reg.SHUTDOWN, TWICE_A_SECOND);
    yield* registers.update(reg.CONFIG, ENABLE_BITS, enables);
    const state = {
      cache,
      atProbe,
      enables,
      openDiodes: 0,
      refreshedNs: null,
      labels: range(channels).map(() => null),
    };
    yield* applyChannelNodes(client, state);
    return state;
  },

  expose(client, state) {
    const interval: Attribute = {
      ...constant(() => reg.intervalMsOf(state.cache[reg.CONFIG])),
      write(wantedMs) {
        // Each rate takes over at three quarters of its own interval.
        const doublings = Math.floor(Math.log2(divide(4 * clamp(wantedMs, 125, 16_000), 375)));
        return registersOf(client, state.cache).update(reg.CONFIG, reg.RATE_BITS, (7 - doublings) << 2);
      },
    };
    return {
      hwmon: {
        chip: { update_interval: interval },
        temp: state.labels.map((_, channel) => channelOf(client, state, channel)),
      },
    };
  },

  *remove({ bus }, { atProbe }) {
    yield* attempt(bus.writeWordSwapped(reg.CONFIG, atProbe.config));
    if (atProbe.isLocked) yield* bus.writeWordSwapped(reg.LOCK, reg.LOCK_KEY);
  },
};
