import { describe, expect, test } from 'vitest';
import { bare, rig } from '../support/rig';

describe('PCF8591', () => {
  const inputs = { in0: 0.1, in1: 0.5, in2: 2, in3: 1 };

  test('each byte is the conversion before, starting with 0x80', () => {
    expect(bare('pcf8591', { inputs }).wire([0x04], 6)).toEqual([0x80, 10, 50, 200, 100, 10]);
  });

  test.each([
    [0, [100, 500, 2000, 1000]],
    [1, [-900, -500, 1000]],
    [2, [100, 500, 1000]],
    [3, [-400, 1000]],
  ])('input_mode %i', (mode, millivolts) => {
    const chip = rig('pcf8591', { inputs, parameters: { input_mode: mode } });
    const files = Object.keys(chip.modes()).filter((file) => file.endsWith('_input'));
    expect(files.map((file) => chip.read(file))).toEqual(millivolts);
  });

  test('the output shows only while it is enabled', () => {
    const chip = rig('pcf8591');
    chip.write('out0_output', 1500);
    expect(chip.get('out0')).toBe(1.5);
    chip.write('out0_enable', 0);
    expect([chip.get('out0'), chip.read('out0_output')]).toEqual([0, 1500]);
  });
});
