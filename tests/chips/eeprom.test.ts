import { describe, expect, test } from 'vitest';
import { bare, errnoOr, rig } from '../support/rig';

const CONTENTS = { fitted: { contents: [0x01, 0x00, 0x00, 0x01, 0x0b, 0x00, 0x00, 0xf3] } };

describe('24Cxx EEPROMs', () => {
  test('NACK through the write cycle, and wrap within a page', () => {
    const chip = bare('24c02');
    chip.wire([0x06, 1, 2, 3]);
    expect(errnoOr(() => chip.wire([0], 1))).toMatchObject({ code: 'ENXIO' });
    expect(chip.sleep('5ms').wire([0], 9)).toEqual([3, 255, 255, 255, 255, 255, 1, 2, 255]);
  });

  test('one address byte does not bring a 24C128 back to its start', () => {
    const twice = (name: string) => {
      const chip = bare(name, CONTENTS);
      return [chip.wire([0], 4), chip.wire([0], 4)];
    };
    expect(twice('24c02')[1]).toEqual([0x01, 0x00, 0x00, 0x01]);
    expect(twice('24c128')).toEqual([
      [0x01, 0x00, 0x00, 0x01],
      [0x0b, 0x00, 0x00, 0xf3],
    ]);
  });

  test('a two-byte address, sent to an 8-bit part with a STOP, is a write', () => {
    const chip = bare('24c02', CONTENTS);
    chip.wire([0, 0x77], 1);
    expect(chip.wire([0], 1)).toEqual([0x01]);
    chip.wire([0, 0x77]);
    expect(chip.sleep('5ms').wire([0], 1)).toEqual([0x77]);
  });

  test('a 24C04 has its upper half at the next address, which Linux keeps', () => {
    const chip = rig('24c04');
    chip.wire([0, 0x41], 0, 0x51);
    expect(chip.cat('eeprom').indexOf('A')).toBe(256);
    expect(chip.run('cat /sys/bus/i2c/devices/1-0051/name')).toBe('dummy');
    chip.run('echo 1-0050 > /sys/bus/i2c/drivers/at24/unbind');
    expect(chip.run('ls /sys/bus/i2c/devices')).not.toContain('1-0051');
  });

  test('contents outlive a power cycle, and the write-protect pin keeps them', () => {
    const chip = rig('24c64');
    expect(chip.write('eeprom', 'hello')).toBeNull();
    chip.sleep(1).device.setPowered(false);
    chip.device.setPowered(true);
    chip.set('wp', 1).write('eeprom', 'HELLO');
    expect(chip.cat('eeprom').slice(0, 7)).toBe('hello\n\xff');
  });

  test('read-only takes away the write permission', () => {
    expect(rig('24c02', { properties: { 'read-only': true } }).write('eeprom', 'x')).toBe('EACCES');
  });
});
