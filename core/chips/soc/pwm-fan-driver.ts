import { Errno, errno } from '../../base/errno';
import { range } from '../../base/numbers';
import { constant, type Attribute } from '../../linux/attribute';
import type { Client } from '../../linux/client';
import type { Driver } from '../../linux/driver';
import type { PwmChip } from '../../linux/pwm';
import { refusal } from '../../linux/refusals';
import { levelOf } from './ast2600-pwm';
import { FULL_PWM, pwmFanLayout } from './layout';

interface State {
  pwm: number;
  /** `pwm1_enable`. */
  mode: number;
}

/** The fan stays off, whatever is written to `pwm1`. */
const OFF = 0;
const USUAL_MODE = 1;
/** At a setting of 0, the output goes on with empty periods. In the other modes it stops. */
const KEEPS_OUTPUT = 2;
const LAST_MODE = 3;
const USUAL_PULSES = 2;

function supplierOf(client: Client): PwmChip {
  const chip = client.supplierAt(pwmFanLayout(client.properties).supplier)?.binding?.exposure.pwm;
  if (!chip) throw refusal(client, 'the controller that its pwms names has no driver');
  return chip;
}

/** The fan's own `pwm1` repeats its controller's output, so that a board can name either. */
function drive(client: Client, { pwm, mode }: State): void {
  const { channel, periodNs, isInverted } = pwmFanLayout(client.properties);
  const dutyNs = Math.ceil((pwm * (periodNs - 1)) / FULL_PWM);
  const waveform = { periodNs, dutyNs, isInverted, isEnabled: pwm > 0 || mode === KEEPS_OUTPUT };
  supplierOf(client).apply(channel, waveform);
  client.writeMapped('pwm1', levelOf(waveform));
}

export const pwmFanDriver: Driver<State> = {
  name: 'pwm-fan',

  *probe(client) {
    const { channel } = pwmFanLayout(client.properties);
    const state = { pwm: FULL_PWM, mode: USUAL_MODE };
    const chip = supplierOf(client);
    chip.take(channel);
    try {
      drive(client, state);
    } catch (error) {
      if (error instanceof Errno) chip.release(channel);
      throw error;
    }
    return state;
  },

  expose(client, state) {
    const setting = (key: keyof State, highest: number): Attribute => ({
      ...constant(() => state[key]),
      *write(value) {
        if (value < 0 || value > highest) throw errno('EINVAL');
        const wanted = { ...state, [key]: value };
        if (wanted.mode === OFF) wanted.pwm = 0;
        drive(client, wanted);
        Object.assign(state, wanted);
      },
    });
    // Linux counts the pulses of each second.
    const speed = (index: number): Attribute =>
      constant(() => {
        const rpmPerPulse = 60 / (client.properties.numbers('pulses-per-revolution')?.[index] || USUAL_PULSES);
        return Math.floor(Math.round(client.readMapped(`fan${index + 1}`) / rpmPerPulse) * rpmPerPulse);
      });
    const fan = range(pwmFanLayout(client.properties).tachometers).map((index) => ({ input: speed(index) }));
    return {
      hwmon: { name: 'pwmfan', fan, pwm: [{ input: setting('pwm', FULL_PWM), enable: setting('mode', LAST_MODE) }] },
    };
  },

  *remove(client) {
    drive(client, { pwm: 0, mode: OFF });
    supplierOf(client).release(pwmFanLayout(client.properties).channel);
  },
};
