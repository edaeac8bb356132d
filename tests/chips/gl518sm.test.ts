import { describe, expect, test } from 'vitest';
import { rig } from '../support/rig';

describe('GL518SM', () => {
  test.each(['revision', 'REVISION'])('%s 0 shows only one voltage, and still raises alarms on the rest', (key) => {
    const chip = rig('gl518sm', { fitted: { [key]: 0 } });
    expect(Object.keys(chip.modes()).filter((file) => /^in._input/.test(file))).toEqual(['in3_input']);
    expect([chip.set('in0', 4).sleep(2).read('in0_alarm'), chip.readByte(0x15)]).toEqual([1, 0]);
  });

  test('updates every 1.5 s, and an alarm stays until it has been read', () => {
    const chip = rig('gl518sm');
    chip.set('in1', 2).sleep(1.5).set('in1', 3.3).sleep(5);
    expect([chip.read('in1_alarm'), chip.sleep(1).read('in1_alarm'), chip.sleep(1).read('in1_alarm')]).toEqual([
      1, 1, 0,
    ]);
  });

  test('the temperature alarm follows the present, with hysteresis', () => {
    const chip = rig('gl518sm');
    expect([81, 76, 74].map((celsius) => chip.set('temp1', celsius).sleep(2).read('temp1_alarm'))).toEqual([1, 1, 0]);
  });

  test('beeps only for a chosen alarm, and only while beeping is on', () => {
    const chip = rig('gl518sm');
    expect(chip.set('fan2', 0).sleep(2).get('beep')).toBe(0);
    chip.write('fan2_beep', 1);
    expect(chip.get('beep')).toBe(1);
    chip.write('beep_enable', 0);
    expect(chip.get('beep')).toBe(0);
  });

  test('with a divider of 2 the slowest count is about 940 RPM', () => {
    const chip = rig('gl518sm', { inputs: { fan1: 500 } });
    chip.write('fan1_div', 2);
    expect(chip.sleep(2).read('fan1_input')).toBe(941);
  });

  test('fan 1 raises no alarm while it is turned off', () => {
    const chip = rig('gl518sm');
    chip.write('fan1_auto', 1);
    expect([chip.set('fan1', 0).sleep(2).get('fan1_on'), chip.read('fan1_alarm')]).toEqual([0, 0]);
    expect([chip.set('temp1', 90).sleep(2).get('fan1_on'), chip.read('fan1_alarm')]).toEqual([1, 1]);
  });
});
