import { errno } from '../../base/errno';
import { clamp, withBits } from '../../base/numbers';
import { MILLISECOND_NS } from '../../base/time';
import { constant, type Attribute } from '../../linux/attribute';
import type { Driver } from '../../linux/driver';
import { iioValue, MILLION, type IioChannel } from '../../linux/iio';
import { parseBoolean } from '../../linux/parse-number';
import * as reg from './registers';

interface State {
  user: number;
  heater: number;
}

const RESET_NS = 15 * MILLISECOND_NS;

export const si7020Driver: Driver<State> = {
  name: 'si7020',

  *probe({ bus }) {
    yield* bus.sendByte(reg.RESET);
    yield RESET_NS;
    return { user: reg.USER_AT_RESET, heater: 0 };
  },

  expose({ bus, id }, state) {
    const measured = (
      type: IioChannel['type'],
      { held, lowest, span }: reg.Quantity,
      bounds: [number, number],
    ): IioChannel => ({
      type,
      scale: () => ({ times: Math.round(1000 * span), per: reg.COUNTS }),
      offset: `${Math.round((lowest * reg.COUNTS) / span)}`,
      *read() {
        return clamp((yield* bus.readWordSwapped(held)) >> 2, ...bounds);
      },
    });
    const step = constant(() => state.heater);
    const heater: IioChannel = {
      type: 'current',
      suffix: '_heater',
      label: 'heater',
      *read() {
        return state.heater;
      },
      files: {
        raw: iioValue(step, function* (millionths) {
          const wanted = millionths / MILLION;
          if (!Number.isInteger(wanted) || wanted < 0 || wanted > reg.HEATER_STEPS) throw errno('EINVAL');
          yield* bus.writeByte(reg.WRITE_HEATER, wanted);
          state.heater = Math.abs(wanted);
        }),
        raw_available: constant(`[0 1 ${reg.HEATER_STEPS}]`),
      },
    };
    const heaterEnable: Attribute = {
      ...constant(() => Number(Boolean(state.user & reg.HEATER_ON))),
      parse: parseBoolean,
      *write(isOn) {
        const user = withBits(state.user, reg.HEATER_ON, Boolean(isOn));
        yield* bus.writeByte(reg.WRITE_USER, user);
        state.user = user;
      },
    };
    // The humidity is kept to the counts of 0 and 100 %.
    const channels = [
      measured('humidityrelative', reg.HUMIDITY, [786, 13_893]),
      measured('temp', reg.TEMPERATURE, [0, reg.COUNTS]),
      heater,
    ];
    return { iio: { name: id, channels, files: { heater_enable: heaterEnable } } };
  },
};
