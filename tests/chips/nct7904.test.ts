import { describe, expect, test } from 'vitest';
import { bare, rig } from '../support/rig';

describe('NCT7904', () => {
  test('an address means another register in each bank, but its identity is in all', () => {
    const chip = bare('nct7904', { inputs: { in1: 0.67 } });
    const inBanks = (address: number) =>
      [0, 1, 3].map((bank) => {
        chip.writeByte(0xff, bank);
        return chip.readByte(address);
      });
    expect([inBanks(0x40), inBanks(0x7a)]).toEqual([
      [0x29, 0xff, 0x19],
      [0x50, 0x50, 0x50],
    ]);
  });

  test('the board decides which pins are temperatures', () => {
    const chip = rig('nct7904', { fitted: { VT_ADC_MD: 0x30 }, inputs: { in2: 1.5, temp3: -10.5 } });
    expect(['in2_input', 'temp3_input', 'temp3_type'].map((file) => chip.read(file))).toEqual([1500, -10_500, 4]);
    expect(Object.keys(chip.modes())).not.toContain('temp1_input');
  });

  // Linux reads temp1_max from 0x06 in bank 1, and temp5_max from 0x46.
  test('the board can give the limits of a temperature', () => {
    const chip = rig('nct7904', { fitted: { VSEN2_LOW_HV: 60, LTD_WARN: 70 } });
    expect(['temp1_max', 'temp5_max'].map((file) => chip.read(file))).toEqual([60_000, 70_000]);
  });

  // The curve, the temperature and the duty, 0x8e, are those in a dump of a real part.
  test('a table drives its fan along its curve, until Linux takes over', () => {
    const chip = rig('nct7904', { inputs: { temp5: 34.9 } });
    chip.run('reg dut TABLE1_TEMP2 30');
    chip.run('reg dut TABLE1_TEMP3 40');
    chip.run('reg dut TABLE1_DUTY2 0x6f');
    chip.run('reg dut TABLE1_DUTY3 0xaf');
    expect(chip.sleep(1).read('pwm1')).toBe(0x8e);
    expect(chip.set('temp5', 95).sleep(1).get('pwm1')).toBe(100);
    expect([chip.write('pwm1_enable', 1), chip.write('pwm1', 51), chip.sleep(1).get('pwm1')]).toEqual([null, null, 20]);
  });

  test('an alarm that another file’s read has cleared is still reported once', () => {
    const chip = rig('nct7904');
    chip.write('fan2_min', 1000);
    chip.set('fan2', 0).sleep(1).set('fan2', 4000).sleep(1);
    expect(['fan1_alarm', 'fan2_alarm', 'fan2_alarm'].map((file) => chip.read(file))).toEqual([0, 1, 0]);
  });
});
