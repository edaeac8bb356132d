import { describe, expect, test } from 'vitest';
import { bare, rig } from '../support/rig';
import { configure } from './support';

describe('LM93', () => {
  test('a block command gives a count and a run of registers', () => {
    const chip = bare('lm93', { inputs: { temp1: 53, temp2: -5, temp3: 34 } });
    expect(chip.wire([0xf4], 7)).toEqual([6, 53, 0xfb, 34, 0, 53, 0xfb]);
    expect(chip.perform(chip.smbus.readBlock(0xf5))).toEqual([...Array(14).fill(0xc0), 0x40, 0xc0]);
  });

  test('Linux reads blocks, unless disable_block is set', () => {
    const blockReads = [0, 1].map((disabled) => {
      const chip = rig('lm93', { parameters: { disable_block: disabled } });
      expect(chip.read('in9_input')).toBe(3313);
      return [...chip.session.hardware.trace.since(0)].filter(({ messages }) => messages[0].bytes[0] >= 0xf2).length;
    });
    expect(blockReads).toEqual([9, 0]);
  });

  test('the lookup table steps the output from its base, with a minimum below it', () => {
    const chip = rig('lm93');
    configure(chip, {
      pwm1_freq: 96,
      pwm1_auto_channels: 1,
      temp1_auto_base: 40_000,
      temp1_auto_boost: 90_000,
      temp1_auto_pwm_min: 64,
    });
    [0, 0, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2].forEach((degrees, step) =>
      chip.write(`temp1_auto_offset${step + 1}`, 10 * degrees),
    );
    const duties = [30, 40, 41, 43, 45, 57, 61].map((celsius) =>
      chip.set('temp1', celsius).sleep(1).get('pwm1').toFixed(2),
    );
    expect(duties).toEqual(['25.00', '32.14', '35.71', '39.29', '42.86', '85.71', '100.00']);
    expect(chip.sleep(2).read('temp2_auto_offset5')).toBe(20);
  });

  test('boost drives both outputs flat out, even in manual mode', () => {
    const chip = rig('lm93');
    configure(chip, { pwm2_enable: 1, pwm2: 100 });
    expect([chip.sleep(2).get('pwm2'), chip.read('pwm2')]).toEqual([43.75, 112]);
    expect([61, 57, 56].map((celsius) => chip.set('temp1', celsius).sleep(1).get('pwm2'))).toEqual([100, 100, 43.75]);
  });

  test('a fan that starts from rest spins up first', () => {
    const chip = rig('lm93');
    configure(chip, { pwm1_enable: 1, pwm1: 0, pwm1_auto_spinup_min: 255, pwm1_auto_spinup_time: 100 });
    chip.sleep(1).write('pwm1', 64);
    expect([chip.sleep(0.5).get('pwm1'), chip.sleep(1).get('pwm1')]).toEqual([100, 25]);
  });

  test('PROCHOT is measured by interval, can be shorted and overridden, and ramps a bound output', () => {
    const chip = rig('lm93');
    configure(chip, { pwm1_auto_channels: 0x10, pwm_auto_prochot_ramp: 50, prochot1_max: 100 });
    chip.sleep(1).set('prochot1', 0.5);
    expect([chip.sleep(2.1).get('pwm1'), chip.read('prochot1'), chip.read('prochot2'), chip.read('alarms')]).toEqual([
      43.75,
      128,
      0,
      1 << 20,
    ]);
    configure(chip, { prochot_short: 1 });
    expect([chip.sleep(20).read('prochot2'), chip.read('prochot2_avg'), chip.get('pwm1')]).toEqual([128, 127, 100]);
    configure(chip, { prochot_override_duty_cycle: 15, prochot2_override: 1 });
    expect(chip.sleep(2).read('prochot2')).toBe(255);
  });

  test('with vccp_limit_type, in7 is held to the VID; init unmasks that and VRDHOT', () => {
    const chip = rig('lm93', { parameters: { init: 1, vccp_limit_type: [1, 0] } });
    expect([chip.read('cpu0_vid'), chip.read('alarms')]).toEqual([1200, 0]);
    chip.set('vid1', 1.1).set('vrdhot2', 1).sleep(2);
    expect([chip.read('alarms') & 0xffff, chip.read('vrdhot2'), chip.get('alert')]).toEqual([1 << 6, 1, 0]);
  });

  test('a smart tachometer needs a low frequency', () => {
    const chip = rig('lm93');
    configure(chip, { fan1_smart_tach: 2, pwm2_freq: 50, fan2_smart_tach: 2 });
    expect(['fan1_smart_tach', 'fan2_smart_tach', 'pwm2_freq'].map((file) => chip.read(file))).toEqual([0, 2, 60]);
  });
});
