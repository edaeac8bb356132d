import { describe, expect, test } from 'vitest';
import { rig } from '../support/rig';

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
