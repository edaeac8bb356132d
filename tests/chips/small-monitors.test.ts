import { describe, expect, test } from 'vitest';
import { bare, rig } from '../support/rig';

describe('GL518SM', () => {
  test('revision 0x00 shows only one voltage, and still raises alarms on the rest', () => {
    const chip = rig('gl518sm', { fitted: { revision: 0 } });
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

describe('LTC4215', () => {
  test('comes back by itself from undervoltage, and remembers it', () => {
    const chip = rig('ltc4215');
    expect([chip.set('in1', 9).sleep(1).read('in1_min_alarm'), chip.read('in2_input')]).toEqual([1, 0]);
    expect([chip.set('in1', 12).sleep(1).read('in1_min_alarm'), chip.get('output'), chip.readByte(3)]).toEqual([
      0, 12, 0x02,
    ]);
  });

  test('latches off on overcurrent until the fault is cleared, and alerts once', () => {
    const chip = rig('ltc4215');
    chip.writeByte(1, 0x04);
    expect([chip.set('curr1', 7).sleep(1).read('curr1_max_alarm'), chip.get('alert')]).toEqual([1, 0]);
    expect([chip.wire([], 1, 0x0c), chip.set('curr1', 2).get('output'), chip.get('alert')]).toEqual([[0x80], 0, 1]);
    chip.writeByte(3, 0);
    expect(chip.get('output')).toBe(12);
  });
});

describe('LTC4245', () => {
  test('an overload on one rail turns all four off', () => {
    const chip = rig('ltc4245').set('curr2', 8).set('curr2', 2).sleep(2);
    expect(['curr2_max_alarm', 'in4_input', 'in5_input', 'in8_input'].map((file) => chip.read(file))).toEqual([
      1, -11_990, 0, 0,
    ]);
    chip.writeByte(4, 0);
    expect(chip.sleep(2).read('in8_input')).toBe(-11_990);
  });

  test('with extra GPIOs, Linux samples the three pins in turn', () => {
    const chip = rig('ltc4245', {
      properties: { 'ltc4245,use-extra-gpios': true },
      inputs: { in9: 0.5, in10: 1, in11: 2 },
    });
    const pins = () => ['in9_input', 'in10_input', 'in11_input'].map((file) => chip.cat(file));
    expect(pins()).toEqual(['500', '!EAGAIN', '!EAGAIN']);
    chip.sleep(1.1).cat('in9_input');
    chip.sleep(1.1);
    expect(pins()).toEqual(['500', '1000', '2000']);
  });
});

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
