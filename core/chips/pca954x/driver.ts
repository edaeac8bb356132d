import { Smbus } from '../../hardware/smbus';
import type { Client } from '../../linux/client';
import type { Driver } from '../../linux/driver';
import { integerParser } from '../../linux/parse-number';
import { Errno, errno } from '../../base/errno';
import { hex } from '../../base/numbers';
import { attempt, type Task } from '../../base/task';
import { CONFIGURATION_AT_RESET, DEVICE_ID_ADDRESS, VARIANTS, type Variant } from './variants';

const STAY = -1;
const DISCONNECT = -2;

/** Bits of the MAX7357's configuration byte. */
const RELEASES_INTERRUPT = 0x04;
const OPTIONS = {
  'maxim,send-flush-out-sequence': 0x02,
  'maxim,isolate-stuck-channel': 0x10,
  'maxim,preconnection-wiggle-test-enable': 0x80,
};

interface State {
  /** What to do after each transfer: STAY, DISCONNECT, or go to this channel. */
  idleState: number;
  /** What the control register is believed to hold. */
  control: number;
}

function controlFor({ enableBit }: Variant, channel: number): number {
  return enableBit === undefined ? 1 << channel : channel | enableBit;
}

/** Only a devicetree's MAX7357 is configured: Linux knows it by its compatible. */
function start({ bus, compatible, properties }: Client, control: number): Task {
  if (!compatible?.includes(VARIANTS.max7357.compatible)) return bus.sendByte(control);
  const chosen = Object.entries(OPTIONS).reduce((bits, [name, bit]) => (properties.has(name) ? bits | bit : bits), 0);
  return bus.writeByte(control, CONFIGURATION_AT_RESET | RELEASES_INTERRUPT | chosen);
}

function* checkIdentity(client: Client, partId: number): Task {
  const [high, middle, low] = yield* new Smbus(client.bus.transport, DEVICE_ID_ADDRESS).readI2cBlock(
    client.address << 1,
    3,
  );
  const maker = (high << 4) | (middle >> 4);
  const part = ((middle & 0x0f) << 5) | (low >> 3);
  if (maker === 0 && part === partId) return;
  client.log(
    'warning',
    `the chip is part ${hex(part, 3)} of maker ${hex(maker, 3)}, and a ${client.name} is NXP's ${hex(partId, 3)}`,
  );
  throw errno('ENODEV');
}

function* setControl({ lockedBus }: Client, state: State, control: number): Task {
  if (state.control === control) return;
  // Should the write fail, the next transfer must try again.
  state.control = 0;
  yield* lockedBus.sendByte(control);
  state.control = control;
}

function* goIdle(client: Client, state: State, variant: Variant): Task {
  if (state.idleState >= 0) yield* setControl(client, state, controlFor(variant, state.idleState));
  else if (state.idleState === DISCONNECT) yield* client.lockedBus.sendByte((state.control = 0));
}

export const pca954xDriver: Driver<State> = {
  name: 'pca954x',
  reset: 'pulses',

  *probe(client) {
    const variant = VARIANTS[client.name];
    const { properties } = client;
    if (variant.partId !== undefined) yield* checkIdentity(client, variant.partId);
    const idleState =
      properties.signedNumber('idle-state') ?? (properties.has('i2c-mux-idle-disconnect') ? DISCONNECT : STAY);
    const control = idleState >= 0 ? controlFor(variant, idleState) : 0;
    if ((yield* attempt(start(client, control))) instanceof Errno) {
      client.log('warning', 'the mux did not take its control byte, so nothing behind it can be reached');
      throw errno('ENODEV');
    }
    return { idleState, control };
  },

  expose(client, state) {
    const variant = VARIANTS[client.name];

    const select = (channel: number): Task => setControl(client, state, controlFor(variant, channel));
    const deselect = (): Task => goIdle(client, state, variant);
    function restsOn(channel: number): boolean {
      return state.idleState === STAY && state.control === controlFor(variant, channel);
    }
    function* changeIdleState(idleState: number): Task {
      state.idleState = idleState;
      if (state.control !== 0 || idleState !== DISCONNECT) yield* deselect();
    }

    return {
      mux: { channels: variant.channels, select, deselect, restsOn },
      files: {
        idle_state: {
          parse: integerParser(32, true, 0),
          *read() {
            return state.idleState;
          },
          *write(value: number) {
            if (value < DISCONNECT || value >= variant.channels) throw errno('EINVAL');
            yield* client.withBusLocked(changeIdleState(value));
          },
        },
      },
    };
  },

  announce({ name }) {
    const { channels, enableBit } = VARIANTS[name];
    return `bound as ${name}, a ${enableBit === undefined ? 'switch' : 'mux'} with ${channels} channels`;
  },
};
