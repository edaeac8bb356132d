import { constant, type Attribute } from '../../linux/attribute';
import type { Client } from '../../linux/client';
import type { Driver } from '../../linux/driver';
import type { Hwmon } from '../../linux/hwmon';
import { errno } from '../../base/errno';
import { range } from '../../base/numbers';
import { MILLISECOND_NS, SECOND_NS } from '../../base/time';
import type { PwmLine } from '../../linux/pwm';
import { idleLines, pwmChipOf } from './ast2600-pwm';
import { fanLayout, FULL_PWM, TACH_CHANNELS } from './layout';

/** The older Aspeed block counts a 3 MHz clock through half a turn, when asked, and the driver waits 200 ms for it. */
const ASPEED_COUNT_RPM = 90_000_000;
const ASPEED_PATIENCE_NS = 200 * MILLISECOND_NS;
const AST2600_DIVISORS = range(12).map((power) => 4 ** power);
const AST2600_FIRST_DIVISOR = 1024;

function pwmFile(client: Client, name: string): Attribute {
  return {
    ...constant(() => client.readMapped(name)),
    *write(value) {
      if (value < 0 || value > FULL_PWM) throw errno('EINVAL');
      client.writeMapped(name, value);
    },
  };
}

function countedSpeed(client: Client, name: string): Attribute {
  return constant(() => Math.round(client.readMapped(name)));
}

function timedSpeed(client: Client, name: string): Attribute {
  return {
    *read() {
      const rpm = client.readMapped(name);
      const halfTurnNs = Math.round((30 * SECOND_NS) / rpm);
      yield Math.min(halfTurnNs, ASPEED_PATIENCE_NS);
      if (halfTurnNs > ASPEED_PATIENCE_NS) throw errno('ETIMEDOUT');
      const count = Math.round(ASPEED_COUNT_RPM / rpm);
      return count === 0 ? 0 : Math.floor(ASPEED_COUNT_RPM / count);
    },
  };
}

function fanHwmon(client: Client, name: string, speed: typeof countedSpeed): Hwmon {
  const { pwms, fans } = fanLayout(client.properties);
  const numbers = range(TACH_CHANNELS, 1);
  return {
    name,
    fan: numbers.map((number) => fans.includes(number) && { input: speed(client, `fan${number}`) }),
    pwm: numbers.map((number) => pwms.includes(number) && { input: pwmFile(client, `pwm${number}`) }),
  };
}

function fanDriver(name: string, speed: typeof countedSpeed): Driver<null> {
  return {
    name,
    *probe(client) {
      for (const number of fanLayout(client.properties).pwms) client.writeMapped(`pwm${number}`, FULL_PWM);
      return null;
    },
    expose: (client) => ({ hwmon: fanHwmon(client, name, speed) }),
  };
}

const ast2600Driver: Driver<{ divisors: number[]; lines: PwmLine[] }> = {
  name: 'aspeed-g6-pwm-tach',
  *probe(client) {
    return { divisors: range(TACH_CHANNELS).map(() => AST2600_FIRST_DIVISOR), lines: idleLines(client) };
  },
  expose(client, { divisors, lines }) {
    const hwmon = fanHwmon(client, 'aspeed_tach', countedSpeed);
    const divisorFile = (index: number): Attribute => ({
      ...constant(() => divisors[index]),
      *write(value) {
        if (!AST2600_DIVISORS.includes(value)) throw errno('EINVAL');
        divisors[index] = value;
      },
    });
    const fan = hwmon.fan?.map((channel, index) => channel && { ...channel, div: divisorFile(index) });
    return { hwmon: { ...hwmon, fan }, pwm: lines.length > 0 ? pwmChipOf(client, lines) : undefined };
  },
};

const nuvotonDriver = fanDriver('npcm7xx_pwm_fan', countedSpeed);

export const FAN_DRIVERS: Record<string, Driver> = {
  'aspeed-pwm-tacho': fanDriver('aspeed_pwm_tacho', timedSpeed),
  'aspeed-pwm-tach': ast2600Driver,
  'npcm750-pwm-fan': nuvotonDriver,
  'npcm845-pwm-fan': nuvotonDriver,
};
