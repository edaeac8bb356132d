import { describe, expect, test } from 'vitest';
import { bare, rig } from '../support/rig';

describe('the TMP401 family', () => {
  test('a limit can be written as a word, or as two bytes at their own addresses', () => {
    const chip = bare('tmp435');
    chip.writeSwapped(0x0d, 0x3280);
    expect([chip.readByte(0x07), chip.readByte(0x13)]).toEqual([0x32, 0x80]);
    chip.writeByte(0x0d, 0x40);
    expect(chip.readSwapped(0x07)).toBe(0x4080);
  });

  test('the standard range stops at 0 °C, and the extended one does not', () => {
    const readings = [{}, { 'ti,extended-range-enable': true }].map((properties) =>
      rig('tmp431', { properties, inputs: { temp2: -20 } }).read('temp2_input'),
    );
    expect(readings).toEqual([0, -20_000]);
  });

  test('a TMP411 keeps its extremes until they are reset', () => {
    const chip = rig('tmp411');
    chip.set('temp1', 60).sleep(1).set('temp1', 40).sleep(1);
    expect([chip.read('temp1_lowest'), chip.read('temp1_highest')]).toEqual([35_000, 60_000]);
    chip.write('temp_reset_history', 1);
    expect([chip.sleep(1).read('temp1_lowest'), chip.read('temp1_highest')]).toEqual([40_000, 40_000]);
  });

  test('a TMP432 latches each kind of alarm in its own register', () => {
    const chip = bare('tmp432');
    chip.writeByte(0x1a, 120);
    chip.set('temp3', 90).sleep(1).set('temp3', 40).sleep(1);
    expect([0x02, 0x36, 0x35, 0x35, 0x02].map((register) => chip.readByte(register))).toEqual([0x10, 0, 0x04, 0, 0]);
  });
});
