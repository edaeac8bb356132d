import type { PropertyReader } from '../../hardware/properties';
import { divide } from '../../linux/arithmetic';
import type { Attribute } from '../../linux/attribute';
import type { Client } from '../../linux/client';
import type { Driver } from '../../linux/driver';
import { refuseProperty } from '../../linux/refusals';
import { applySettings } from '../../linux/register-access';
import { Errno } from '../../base/errno';
import { attempt, type Task } from '../../base/task';
import { RegisterCache } from '../../linux/register-cache';
import * as reg from './registers';

interface Channel {
  rangeMicrovolts: number;
  senseMicrovolts: number;
  /** 0 where the devicetree gives none. */
  shuntMicroOhms: number;
}

/** Null if the switches could not be set up. The device stays bound then, as its own driver has only made cells. */
type State = Channel[] | null;

/** The breaker's slow level is put this much above the limit, and its fast one at twice that. */
const MARGIN_PERCENT = 120;
const FAST_TO_SLOW = 2;
const SEVERITIES = ['protection', 'error', 'warn'];

/** In a limit, 0 turns the protection off, and 1 turns it on at the level that the chip has. */
const [OFF, AS_IT_IS] = [0, 1];

function* setBreaker(client: Client, index: number, channel: Channel, limitMicroamps: number): Task {
  const slowMicrovolts = divide(divide(channel.shuntMicroOhms * limitMicroamps, 1e6) * MARGIN_PERCENT, 100);
  const fastMicrovolts = slowMicrovolts * FAST_TO_SLOW;
  if (fastMicrovolts > channel.senseMicrovolts)
    refuseProperty(client, `the breaker of sw${index} cannot reach ${limitMicroamps} µA with this shunt`);
  yield* client.bus.writeByte(reg.DAC_FAST + index, divide(0xff * fastMicrovolts, channel.senseMicrovolts));
}

function* limitCurrent(client: Client, index: number, channel: Channel, node: PropertyReader): Task {
  const [limit, ...others] = SEVERITIES.map((severity) => node.number(`regulator-oc-${severity}-microamp`));
  // Linux passes on its own marks for OFF and AS_IT_IS as if they were currents, and these are far out of range.
  const marked = limit === OFF || limit === AS_IT_IS ? 2 ** 32 - 1 : limit;
  if (node.flag('regulator-over-current-protection')) yield* setBreaker(client, index, channel, marked ?? 0);
  if (limit === OFF) yield* client.bus.writeByte(reg.DAC_FAST + index, 0xff);
  else if (limit !== undefined) yield* setBreaker(client, index, channel, limit === AS_IT_IS ? 0 : limit);
  if (others.some((other) => other !== undefined))
    refuseProperty(client, `sw${index} can only cut off an overcurrent, and not report one`);
}

function* limitVoltage(client: Client, index: number, channel: Channel, node: PropertyReader, side: 'UV' | 'OV'): Task {
  const { bus } = client;
  for (const severity of SEVERITIES) {
    const name = `regulator-${side.toLowerCase()}-${severity}-microvolt`;
    const limit = node.number(name);
    if (limit === undefined) continue;
    if (limit === AS_IT_IS) refuseProperty(client, `${name} of sw${index} needs a voltage`);
    const shutsDown = reg.protectionOf(yield* bus.readByte(reg.STATUS1)) === reg.Protection.SHUT_DOWN;
    if (shutsDown !== (severity === 'protection'))
      return client.log('warning', `${name} of sw${index} is not set, as the PROT pin is strapped otherwise`);
    // The product is a C int, so it turns over above 2.1 V.
    const code = divide(Math.imul(reg.FULL_CODE, limit), channel.rangeMicrovolts);
    const address = reg.limitAt(`${side}_${severity === 'warn' ? 'WARNING' : 'CRITICAL'}`, index);
    yield* bus.writeByte(address, (code >> 2) & 0xff);
    yield* bus.writeByte(address + 1, code & 3);
  }
}

function* startChannel(client: Client, index: number): Task<Channel> {
  const { bus } = client;
  const senseMillivolts =
    reg.senseMillivoltsOf(yield* bus.readByte(reg.STATUS2), index) ??
    refuseProperty(client, `STATUS2 gives sw${index} a sense range that does not exist`);
  const rangeMicrovolts = 1e6 * reg.rangeVoltsOf(yield* bus.readByte(reg.MON_RANGE), index);
  const node = reg.switchNodeOf(client.properties, index);
  const shuntMicroOhms = node?.number(reg.SHUNT_PROPERTY);
  const channel = { rangeMicrovolts, senseMicrovolts: 1000 * senseMillivolts, shuntMicroOhms: shuntMicroOhms ?? 0 };
  if (!node) {
    if (client.nodePath !== undefined) return channel;
    client.log('info', `no node describes sw${index}, so its shunt is taken to be ${reg.USUAL_SHUNT_MICRO_OHMS} µΩ`);
    return { ...channel, shuntMicroOhms: reg.USUAL_SHUNT_MICRO_OHMS };
  }
  if (shuntMicroOhms === undefined) {
    client.log('error', `sw${index} has no ${reg.SHUNT_PROPERTY}, so it gets no current file and no limits`);
    return channel;
  }
  yield* limitCurrent(client, index, channel, node);
  for (const side of ['OV', 'UV'] as const) yield* limitVoltage(client, index, channel, node, side);
  if (node.flag('regulator-always-on') || node.flag('regulator-boot-on')) {
    const registers = RegisterCache.uncached(bus, 'byte');
    yield* applySettings(registers, [{ address: reg.CHXEN, sets: reg.enableMask(index), skipsIfSame: true }]);
  }
  return channel;
}

export const max5970Driver: Driver<State> = {
  name: 'simple-mfd-i2c',

  *probe(client) {
    const channels: Channel[] = [];
    for (let index = 0; index < reg.CHANNEL_COUNTS[client.name]; index++) {
      const channel = yield* attempt(startChannel(client, index));
      if (channel instanceof Errno) {
        client.log('error', `sw${index} could not be set up (${channel.code}), so the chip gets no hwmon device`);
        return null;
      }
      channels.push(channel);
    }
    return channels;
  },

  expose({ bus }, channels) {
    if (!channels) return {};
    /** `fullScale` is in µV, and `perUnit` gives the µV in a thousand of the file's counts. */
    const shown = (address: number, fullScale: number, perUnit: number): Attribute => ({
      *read() {
        const [high, low] = yield* bus.readI2cBlock(address, 2);
        const microvolts = divide(((high << 2) | (low & 3)) * fullScale, reg.FULL_CODE + 1);
        return divide(microvolts * 1000, perUnit);
      },
    });
    const hwmon = {
      name: 'max5970',
      in: channels.map(({ rangeMicrovolts }, index) => ({ input: shown(reg.voltageAt(index), rangeMicrovolts, 1e6) })),
      curr: channels.map(
        ({ senseMicrovolts, shuntMicroOhms }, index) =>
          shuntMicroOhms > 0 && { input: shown(reg.currentAt(index), senseMicrovolts, shuntMicroOhms) },
      ),
    };
    return { hwmon };
  },
};
