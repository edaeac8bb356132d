import { describe, expect, test } from 'vitest';
import { differencesFromRealDump } from '../support/real-dump';
import { bare, rig } from '../support/rig';
import { hasShared } from '../support/shared';

describe('TMP421', () => {
  test.skipIf(!hasShared)('answers as a real one did, whose diode was open', () => {
    const chip = bare('tmp421', { inputs: { temp1: 25, temp2: 25 } });
    chip.run('fault dut open-diode');
    // The real part also answers at its siblings' channels, and at the write-only one-shot register.
    const undocumented = [0x02, 0x03, 0x12, 0x13, 0x0f];
    expect(differencesFromRealDump(chip.sleep(1), 'tmp421-byte.txt', (at) => undocumented.includes(at))).toEqual({});
  });

  test('gives both bytes of a temperature in one read, in either range', () => {
    const chip = bare('tmp422', { inputs: { temp3: -25.25 } });
    expect(chip.wire([2], 2)).toEqual([0xe6, 0xc0]);
    chip.writeByte(9, 0x04);
    expect(chip.set('temp3', 150).sleep(1).wire([2], 2)).toEqual([0xd6, 0x00]);
  });

  test('converts only when asked while it is shut down', () => {
    const chip = bare('tmp441');
    chip.writeByte(9, 0x40);
    expect(chip.set('temp1', 60).sleep(2).readByte(0)).toBe(35);
    chip.writeByte(0x0f, 0);
    expect([chip.readByte(8), chip.sleep(1).readByte(0), chip.readByte(8)]).toEqual([0x80, 60, 0]);
  });

  test('takes labels, disabled channels and n-factors from the devicetree', () => {
    const properties = {
      'channel@1': { reg: 1, label: 'gpu', 'ti,n-factor': 3 },
      'channel@2': { reg: 2, status: 'disabled' },
    };
    const chip = rig('tmp422', { properties, inputs: { temp2: 26.85 } });
    expect(['temp2_label', 'temp2_input', 'temp3_input'].map((file) => chip.cat(file))).toEqual([
      'gpu',
      '23813',
      '!ENODATA',
    ]);
  });

  test('an open diode shows as a fault on that channel alone', () => {
    const chip = rig('tmp423');
    chip.run('fault dut open-diode input=temp3');
    chip.sleep(2);
    expect([2, 3, 4].map((channel) => chip.read(`temp${channel}_fault`))).toEqual([0, 1, 0]);
  });
});
