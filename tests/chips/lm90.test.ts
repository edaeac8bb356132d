import { describe, expect, test } from 'vitest';
import { differencesFromRealDump } from '../support/real-dump';
import { bare, errnoOr, rig } from '../support/rig';
import { hasShared } from '../support/shared';

describe('the LM90 family', () => {
  test.skipIf(!hasShared)('an ADT7461 in extended mode answers as a real one did', () => {
    const chip = rig('adt7461', { properties: { 'ti,extended-range-enable': true }, inputs: { temp1: 39, temp2: 53 } });
    const undocumented = [0x15, 0x16, 0x29];
    expect(
      differencesFromRealDump(chip.sleep('100ms'), 'adt7461-byte-with-readings.txt', (at) => undocumented.includes(at)),
    ).toEqual({});
    expect([chip.read('temp1_input'), chip.set('temp2', 52.75).sleep(1).read('temp2_input')]).toEqual([39_000, 52_750]);
  });

  test.skipIf(!hasShared)('a W83L771 has a real one’s values in the LM90’s registers', () => {
    const chip = bare('w83l771', { inputs: { temp1: 46, temp2: 59.375 } });
    const known = [0, 1, 3, 4, 5, 6, 7, 8, 9, 0x10, 0x11, 0x12, 0x13, 0x14, 0x19, 0x20, 0x21, 0x22, 0xbf, 0xfe, 0xff];
    expect(differencesFromRealDump(chip, 'w83l771-byte-quoted-elided.txt', (at) => !known.includes(at))).toEqual({});
  });

  test('settings are written at one address and read at another', () => {
    const chip = bare('lm90');
    chip.writeByte(0x05, 1);
    expect(chip.readByte(0x05)).toBe(70);
    chip.writeByte(0x0b, 1);
    expect(chip.readByte(0x05)).toBe(1);
  });

  test('an LM99 reports its remote temperature 16 °C low, and Linux adds it back', () => {
    const chip = rig('lm99', { inputs: { temp2: 135 } });
    expect([chip.readByte(0x01), chip.read('temp2_input')]).toEqual([119, 135_000]);
  });

  test.each([
    ['lm90', 0x7f],
    ['max6649', 0xff],
    ['max6648', 0x80],
    ['max6692', 0x80],
  ])('an open diode on a %s reads %i, and is a fault', (name, code) => {
    const chip = rig(name);
    chip.run('fault dut open-diode');
    expect([chip.sleep(2).readByte(0x01), chip.read('temp2_fault')]).toEqual([code, 1]);
  });

  test('a passing alarm is shown once', () => {
    const chip = rig('adm1032');
    chip.set('temp2', 90).sleep(1).set('temp2', 40).sleep(1);
    expect([chip.read('temp2_max_alarm'), chip.sleep(1).read('temp2_max_alarm'), chip.read('temp2_max_alarm')]).toEqual(
      [1, 1, 0],
    );
  });

  test('an LM90 masks its own alert when its status is read', () => {
    const chip = bare('lm90');
    expect(chip.set('temp2', 75).sleep(1).get('alert')).toBe(0);
    expect([chip.readByte(0x02) & 0x7f, chip.readByte(0x03), chip.sleep(1).get('alert')]).toEqual([0x10, 0x80, 1]);
  });

  test('an ADM1032 holds its alert until the cause has gone, the status is read and the alert is answered', () => {
    const chip = bare('adm1032');
    chip.set('temp2', 90).sleep(1);
    expect([chip.wire([], 1, 0x0c), chip.get('alert')]).toEqual([[0x99], 0]);
    chip.set('temp2', 40).sleep(1).readByte(0x02);
    expect([chip.get('alert'), chip.wire([], 1, 0x0c), chip.get('alert')]).toEqual([0, [0x99], 1]);
  });

  test('the critical pin has hysteresis', () => {
    const chip = bare('adt7461');
    expect([86, 76, 75].map((celsius) => chip.set('temp1', celsius).sleep(1).get('therm'))).toEqual([0, 0, 1]);
  });

  test('the fault queue holds the alert back', () => {
    const chip = rig('tmp451');
    chip.write('temp_samples', 4);
    expect([chip.set('temp2', 90).sleep(1.5).get('alert'), chip.sleep(0.5).get('alert')]).toEqual([1, 0]);
  });

  test('an offset moves the remote reading, from the devicetree too', () => {
    const properties = { 'channel@1': { reg: 1, label: 'cpu', 'temperature-offset-millicelsius': -2500 } };
    const chip = rig('lm86', { properties, inputs: { temp2: 50 } });
    expect(['temp2_label', 'temp2_offset', 'temp2_input'].map((file) => chip.cat(file))).toEqual([
      'cpu',
      '-2500',
      '47500',
    ]);
  });

  test('an ADM1032 checks packets when asked', () => {
    const chip = rig('adm1032', { compatible: ['adi,adm1032'] });
    chip.run('echo 1 > /sys/bus/i2c/devices/1-004c/pec');
    expect([chip.write('temp1_max', 60_000), chip.read('temp1_input'), chip.readByte(0x05)]).toEqual([
      null,
      35_000,
      60,
    ]);
    expect(errnoOr(() => chip.wire([0x0b, 50, 0x00]))).toMatchObject({ code: 'EIO' });
    chip.run('fault dut bad-pec');
    expect([chip.readByte(0x05), chip.sleep(1).cat('temp1_input')]).toEqual([60, '!EBADMSG']);
  });
});
