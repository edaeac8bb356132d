import { describe, expect, test } from 'vitest';
import { differencesFromRealDump } from '../support/real-dump';
import { bare, rig } from '../support/rig';
import { hasShared } from '../support/shared';

describe('MAX31790', () => {
  test.skipIf(!hasShared)('answers as a real one did, given the same straps', () => {
    const chip = bare('max31790');
    chip.wire([0x02, 0x40, 0x40, 0x40, 0x40, 0x40, 0x40]);
    // The real part's watchdog had run out, and it has undocumented zeros from 0x78.
    const ignores = (at: number) => at === 0 || at === 0xff || (at >= 0x77 && at <= 0x7f);
    expect(differencesFromRealDump(chip, 'max31790-word-quoted.txt', ignores)).toEqual({});
  });

  test('counts a tachometer once it is enabled', () => {
    const chip = rig('max31790', { inputs: { fan1: 4000 } });
    expect(chip.read('fan1_input')).toBe(0);
    chip.write('fan1_enable', 1);
    expect([chip.sleep(2).readSwapped(0x18) >> 5, chip.read('fan1_input')]).toEqual([246, 3996]);
  });

  test('ramps its output by one step in 511 each 7.8125 ms', () => {
    const chip = rig('max31790');
    chip.write('pwm2', 255);
    expect(chip.sleep(1).get('pwm2')).toBeCloseTo((100 * (256 + 128)) / 511, 0);
    expect([chip.sleep(2).get('pwm2'), chip.read('pwm2')]).toEqual([100, 255]);
  });

  test('latches a slow fan after two counts, until a target is written', () => {
    const chip = rig('max31790');
    chip.write('fan3_enable', 1);
    chip.writeByte(0x13, 0);
    expect(chip.set('fan3', 0).sleep(1).get('fan_fail')).toBe(1);
    expect(chip.sleep(1).set('fan3', 6000).sleep(5).get('fan_fail')).toBe(0);
    expect([chip.read('fan3_fault'), chip.sleep(2).read('fan3_fault')]).toEqual([1, 0]);
  });

  test('in RPM mode, drives a fan to its target', () => {
    const chip = rig('max31790');
    chip.write('fan1_target', 9000);
    chip.write('pwm1_enable', 2);
    for (let second = 0; second < 60; second++) chip.set('fan1', 120 * chip.get('pwm1')).sleep(1);
    expect(Math.abs(chip.read('fan1_input') - 9000)).toBeLessThan(90);
  });
});
