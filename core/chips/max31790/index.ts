import { range } from '../../sim/numbers';
import type { ChipDefinition, InputSpec, OutputSpec } from '../definition';
import { max31790Driver } from './driver';
import { Max31790Model } from './model';
import { FANS, REGISTERS } from './registers';

/** A tachometer counts only once it is enabled; numbers 7 to 12 also take the place of a PWM output. */
function fanInput(number: number): InputSpec {
  const shownAs = {
    file: `fan${number}_input`,
    tolerance: 1,
    relativeTolerance: 0.01,
    enabledBy: `fan${number}_enable`,
  };
  return {
    name: `fan${number}`,
    unit: 'RPM',
    healthy: 6000,
    min: 500,
    max: 16_000,
    shownAs: number <= FANS ? shownAs : undefined,
  };
}

export const max31790: ChipDefinition = {
  name: 'max31790',
  title: 'Maxim six-channel fan controller',
  category: 'fan',
  bus: 'i2c',
  compatibles: ['maxim,max31790'],
  addresses: range(16, 0x20),
  inputs: range(2 * FANS, 1).map(fanInput),
  outputs: [
    ...range(FANS, 1).map((number): OutputSpec => ({ name: `pwm${number}`, unit: '%' })),
    { name: 'fan_fail', unit: '' },
  ],
  framing: { kind: 'pointer', byteOrder: 'big', autoIncrement: true },
  registers: REGISTERS,
  notModelled: [
    'RPM mode closes the loop with a gain of our own choosing, once a second.',
    'Spin-up, the start delay, locked-rotor inputs, the watchdog and the FULL_SPEED pin.',
  ],
  sources: ['a dump of a real part'],
  createModel: (context) => new Max31790Model(context),
  driver: max31790Driver,
};
