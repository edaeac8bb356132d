import { describe, expect, test } from 'vitest';
import { bare, rig } from '../support/rig';

describe('G760A', () => {
  test('holds a fan at the period that pwm1 sets, and 0 stops it', () => {
    const chip = rig('g760a');
    chip.write('pwm1', 255 - 96);
    for (let tenth = 0; tenth < 200; tenth++) chip.set('fan1', 80 * chip.get('pwm1')).sleep(0.1);
    expect([chip.read('fan1_input'), chip.read('fan1_alarm')]).toEqual([5120, 0]);
    chip.write('pwm1', 0);
    expect(chip.sleep(1).get('pwm1')).toBe(0);
  });

  test('flags a fan that is 20% off, and one below 1920 RPM', () => {
    const chip = bare('g760a');
    chip.writeByte(0, 96);
    expect([4200, 4000, 1900].map((rpm) => chip.set('fan1', rpm).sleep(1).readByte(2))).toEqual([0, 1, 3]);
  });
});
