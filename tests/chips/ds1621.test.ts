import { describe, expect, test } from 'vitest';
import { differencesFromRealDump } from '../support/real-dump';
import { bare, rig } from '../support/rig';
import { hasShared } from '../support/shared';

describe('the DS1621 family', () => {
  test.skipIf(!hasShared)('a DS1621 answers and refuses the commands that a real one did', () => {
    // The real part has undocumented registers from 0x40 to 0x51, and what follows a bare command is not defined.
    const ignores = (at: number) => (at >= 0x40 && at <= 0x51) || at === 0x22 || at === 0xee;
    expect(differencesFromRealDump(bare('ds1621'), 'ds1621-byte-xx.txt', ignores)).toEqual({});
  });

  test('converts only once told to, and takes 750 ms', () => {
    const chip = bare('ds1621', { inputs: { temp1: -25 } });
    chip.wire([0xee]);
    expect([chip.sleep('740ms').readSwapped(0xaa), chip.sleep('20ms').readSwapped(0xaa)]).toEqual([0xc400, 0xe700]);
  });

  test('in one-shot mode, DONE tells when the counters give a finer reading', () => {
    const chip = bare('ds1621', { inputs: { temp1: 21.3125 } });
    chip.writeByte(0xac, 0x01);
    chip.wire([0xee]);
    expect([chip.readByte(0xac) >> 7, chip.sleep(1).readByte(0xac) >> 7]).toEqual([0, 1]);
    const [whole, remain, slope] = [0xaa, 0xa8, 0xa9].map((command) => chip.readByte(command));
    expect(whole - 0.25 + (slope - remain) / slope).toBe(21.3125);
  });

  test.each([
    [1, [0, 1, 1, 0, 0]],
    [0, [1, 0, 0, 1, 1]],
  ])('with polarity %i, the thermostat pin holds between the limits', (polarity, levels) => {
    const chip = rig('ds1631', { parameters: { polarity } });
    expect([10, 80, 50, 10, 50].map((celsius) => chip.set('temp1', celsius).sleep(1).get('tout'))).toEqual(levels);
  });

  test('changing the polarity does not simply invert the pin', () => {
    const chip = rig('ds1621', { parameters: { polarity: 1 } });
    chip.set('temp1', 90).sleep(1).set('temp1', 50).sleep(1).writeByte(0xac, 0x00);
    expect(chip.sleep(1).get('tout')).toBe(1);
  });

  test('flags are sticky on the chip, and Linux clears them once the temperature is back', () => {
    const chip = rig('ds1625');
    chip.set('temp1', 80).sleep(1).set('temp1', 40).sleep(5);
    expect([chip.read('temp1_max_alarm'), chip.read('alarms'), chip.sleep(1).read('temp1_max_alarm')]).toEqual([
      1, 64, 0,
    ]);
  });

  test('update_interval picks the resolution', () => {
    const chip = rig('ds1731', { inputs: { temp1: 22.45 } });
    const results = [300, 150, 1, 1000].map((wantedMs) => {
      chip.write('update_interval', wantedMs);
      return [chip.read('update_interval'), chip.sleep(2).read('temp1_input')];
    });
    expect(results).toEqual([
      [375, 22_375],
      [188, 22_250],
      [94, 22_000],
      [750, 22_438],
    ]);
  });

  test('limits outlive a power cycle, except on the DS1721', () => {
    const limits = ['ds1631', 'ds1721'].map((name) => {
      const chip = bare(name);
      chip.writeSwapped(0xa2, 0x0500);
      chip.device.setPowered(false);
      chip.device.setPowered(true);
      return chip.readSwapped(0xa2) >> 8;
    });
    expect(limits).toEqual([5, 75]);
  });
});
