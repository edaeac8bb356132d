import { divideRounded } from '../../linux/arithmetic';
import { constant, type Attribute } from '../../linux/attribute';
import { channelNodes, refuseProperty, checked, between } from '../../linux/refusals';
import type { Client } from '../../linux/client';
import type { Driver } from '../../linux/driver';
import type { TemperatureChannel } from '../../linux/hwmon';
import { refresh, shownAfter, type Refreshed } from '../../linux/refresh';
import { errno } from '../../base/errno';
import { range, signed } from '../../base/numbers';
import { attempt, type Task } from '../../base/task';
import * as reg from './registers';

interface State extends Refreshed {
  config: number;
  channels: { enabled: boolean; label: string | null; word: number }[];
}

const LIFETIME_MS = 500;
const TWO_HERTZ = 0x05;
const ALL_ENABLES = 0x78;
const FAULT_BITS = 0x03;

function* applyChannelNodes(client: Client, { channels }: State): Task {
  for (const [index, node] of channelNodes(client, channels.length)) {
    const channel = channels[index];
    channel.label = node.string('label') ?? null;
    channel.enabled = node.isEnabled();
    const correction = node.signedNumber('ti,n-factor');
    if (correction === undefined) continue;
    if (index === 0)
      refuseProperty(client, 'channel 0 is the die, which has no diode to correct; remove its ti,n-factor');
    checked(client, `ti,n-factor of channel ${index}`, correction, between(-128, 127));
    yield* attempt(client.bus.writeByte(reg.N_FACTOR + index, correction));
  }
}

function* applyEnables({ bus }: Client, { channels }: State): Task {
  const old = yield* bus.readByte(reg.CONFIG_2);
  const config = channels.reduce(
    (bits, { enabled }, index) => (enabled ? bits | (reg.CHANNEL_ENABLE << index) : bits),
    old & ~ALL_ENABLES,
  );
  if (config !== old) yield* bus.writeByte(reg.CONFIG_2, config);
}

function* readChip({ bus }: Client, state: State): Task {
  state.config = yield* bus.readByte(reg.CONFIG_1);
  for (const [index, channel] of state.channels.entries()) {
    channel.word =
      ((yield* bus.readByte(reg.TEMPERATURE_HIGH + index)) << 8) | (yield* bus.readByte(reg.TEMPERATURE_LOW + index));
  }
}

function milliCelsius(word: number, config: number): number {
  const counts = word & ~0x0f;
  return divideRounded(
    1000 * (config & reg.EXTENDED_RANGE ? counts - reg.EXTENDED_OFFSET_CELSIUS * 256 : signed(counts, 16)),
    256,
  );
}

export const tmp421Driver: Driver<State> = {
  name: 'tmp421',

  *probe(client) {
    const channels = range(reg.CHANNELS[client.name]).map(() => ({ enabled: true, label: null, word: 0 }));
    const state: State = { refreshedNs: null, config: 0, channels };
    yield* applyChannelNodes(client, state);
    yield* attempt(client.bus.writeByte(reg.CONVERSION_RATE, TWO_HERTZ));
    const config = yield* client.bus.readByte(reg.CONFIG_1);
    if (config & reg.SHUTDOWN) {
      client.log('info', 'the chip was shut down; waking it');
      yield* attempt(client.bus.writeByte(reg.CONFIG_1, config & ~reg.SHUTDOWN));
    }
    yield* applyEnables(client, state);
    return state;
  },

  expose(client, state) {
    const update = (): Task => refresh(client, state, LIFETIME_MS, () => readChip(client, state));
    const shown = shownAfter(update);
    const temp = state.channels.map((channel): TemperatureChannel => {
      const whileEnabled = (value: () => number): Attribute =>
        shown(() => {
          if (!channel.enabled) throw errno('ENODATA');
          return value();
        });
      return {
        input: whileEnabled(() => milliCelsius(channel.word, state.config)),
        fault: whileEnabled(() => Number((channel.word & FAULT_BITS) !== 0)),
        label: channel.label !== null && constant(channel.label),
        enable: {
          *read() {
            yield* update();
            return Number(channel.enabled);
          },
          write(value) {
            channel.enabled = value !== 0;
            return applyEnables(client, state);
          },
        },
      };
    });
    return { hwmon: { temp } };
  },
};
