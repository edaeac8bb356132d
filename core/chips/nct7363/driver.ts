import { errno } from '../../base/errno';
import { bitField, clamp, range } from '../../base/numbers';
import { divide, divideRounded } from '../../linux/arithmetic';
import type { Attribute } from '../../linux/attribute';
import type { Driver } from '../../linux/driver';
import type { FanChannel } from '../../linux/hwmon';
import { between, checked, refuseProperty } from '../../linux/refusals';
import { registerAttributes } from '../../linux/register-access';
import { RegisterCache } from '../../linux/register-cache';
import * as reg from './registers';

/** A bit for each channel that the devicetree uses. */
interface State {
  pwms: number;
  tachs: number;
}

export const nct7363Driver: Driver<State> = {
  name: 'nct7363',

  *probe(client) {
    const { bus } = client;
    const state = { pwms: 0, tachs: 0 };
    let functions = 0;
    for (const [name, node] of client.properties.children()) {
      const { pwm, tachs } = reg.channelsOfNode(node);
      if (pwm === undefined || tachs.length === 0) refuseProperty(client, `${name} needs pwms and tach-ch`);
      for (const channel of [pwm, ...tachs]) checked(client, `a channel of ${name}`, channel, between(0, 15));
      state.pwms |= 1 << pwm;
      functions |= reg.PinFunction.Pwm << (2 * pwm);
      for (const channel of tachs) {
        state.tachs |= 1 << channel;
        functions |= reg.PinFunction.Tach << (2 * reg.tachPinOf(channel));
      }
    }
    for (const index of range(4)) yield* bus.writeByte(reg.PIN_FUNCTIONS + index, functions >>> (8 * index));
    for (const index of range(2)) {
      yield* bus.writeByte(reg.PWM_ENABLE + index, state.pwms >> (8 * index));
      yield* bus.writeByte(reg.TACH_ENABLE + index, state.tachs >> (8 * index));
    }
    return state;
  },

  expose({ bus }, { pwms, tachs }) {
    const value = registerAttributes(RegisterCache.uncached(bus, 'byte'));
    const speed = (address: number): Attribute => ({
      *read() {
        const count = reg.joinCount(yield* bus.readByte(address), yield* bus.readByte(address + 1));
        return count === 0 || count === reg.FULL_COUNT ? 0 : divide(reg.COUNTS_AT_ONE_RPM, count);
      },
    });
    const fanOf = (channel: number): FanChannel => ({
      input: speed(reg.countOf(channel)),
      alarm: value(reg.TOO_SLOW + (channel >> 3), (status) => bitField(status, channel & 7)),
      min: {
        ...speed(reg.limitOf(channel)),
        *write(rpm) {
          if (rpm <= 0) throw errno('EINVAL');
          const count = clamp(divideRounded(reg.COUNTS_AT_ONE_RPM, rpm), 1, reg.FULL_COUNT);
          yield* bus.writeByte(reg.limitOf(channel), count >> 5);
          yield* bus.writeByte(reg.limitOf(channel) + 1, count & 0x1f);
        },
      },
    });
    const dutyOf = (wanted: number): number => {
      if (wanted < 0 || wanted > 255) throw errno('EINVAL');
      return wanted;
    };
    const hwmon = {
      fan: reg.CHANNELS.map((channel) => bitField(tachs, channel) === 1 && fanOf(channel)),
      pwm: reg.CHANNELS.map(
        (channel) => bitField(pwms, channel) === 1 && { input: value(reg.dutyOf(channel), Number, dutyOf) },
      ),
    };
    return { hwmon };
  },
};
