import { describe, expect, test } from 'vitest';
import { differencesFromRealDump } from '../support/real-dump';
import { bare, errnoOr, rig } from '../support/rig';
import { hasShared } from '../support/shared';

describe('the LM75 family', () => {
  test.skipIf(!hasShared).each([
    ['tmp75', 19, 'tmp75-byte.txt'],
    ['lm75a', 29, 'lm75a-word-warning.txt'],
  ])('a %s answers as a real one did', (name, celsius, file) => {
    expect(differencesFromRealDump(bare(name, { inputs: { temp1: celsius } }), file)).toEqual({});
  });

  test.each([
    [127.9375, 0x7ff0],
    [100, 0x6400],
    [0.25, 0x0040],
    [-0.25, 0xffc0],
    [-55, 0xc900],
    [150, 0x7ff0],
  ])('%f °C is %i at 12 bits', (celsius, word) => {
    expect(rig('tmp75').set('temp1', celsius).sleep(1).readSwapped(0)).toBe(word);
  });

  test('resolution follows R1 and R0, and costs time', () => {
    const chip = bare('tmp105', { inputs: { temp1: 20.9375 } });
    const words = [0x00, 0x20, 0x40, 0x60].map((config) => {
      chip.writeByte(1, config);
      return chip.sleep(1).readSwapped(0);
    });
    expect(words).toEqual([0x1480, 0x14c0, 0x14e0, 0x14f0]);
    chip.writeByte(1, 0x61);
    chip.sleep(1).set('temp1', 30).writeByte(1, 0xe1);
    expect(chip.sleep('200ms').readSwapped(0)).toBe(0x14f0);
    expect(chip.sleep('30ms').readSwapped(0)).toBe(0x1e00);
    expect(chip.set('temp1', 40).sleep(5).readSwapped(0)).toBe(0x1e00);
  });

  test('the pointer outlives a transfer', () => {
    const chip = bare('lm75');
    chip.wire([3]);
    expect(chip.wire([], 2)).toEqual([0x50, 0x00]);
  });

  test('the comparator has hysteresis', () => {
    const chip = bare('lm75');
    const levels = [79, 81, 76, 74].map((celsius) => chip.set('temp1', celsius).sleep(1).get('alert'));
    expect(levels).toEqual([1, 0, 0, 1]);
  });

  test('the fault queue needs six conversions in a row', () => {
    const chip = bare('lm75');
    chip.writeByte(1, 0x18);
    expect(chip.set('temp1', 90).sleep('500ms').get('alert')).toBe(1);
    expect(chip.sleep('100ms').get('alert')).toBe(0);
  });

  test('an interrupt is cleared by a read, and comes again below the low limit', () => {
    const chip = bare('lm75');
    chip.writeByte(1, 0x02);
    expect(chip.set('temp1', 90).sleep(1).get('alert')).toBe(0);
    chip.readByte(1);
    expect(chip.sleep(1).get('alert')).toBe(1);
    expect(chip.set('temp1', 70).sleep(1).get('alert')).toBe(0);
  });

  test('a TI part answers the alert response address once, and resets on the general call', () => {
    const chip = bare('tmp175');
    chip.writeByte(1, 0x02);
    chip.set('temp1', 90).sleep(1);
    expect(chip.wire([], 1, 0x0c)).toEqual([(0x48 << 1) | 1]);
    expect(errnoOr(() => chip.wire([], 1, 0x0c))).toMatchObject({ code: 'ENXIO' });
    chip.wire([0x06], 0, 0x00);
    expect(chip.readByte(1)).toBe(0);
  });

  test('a TMP112 reaches 150 °C in extended mode', () => {
    const chip = bare('tmp112');
    chip.writeSwapped(1, 0x60b0);
    expect(chip.set('temp1', 150).sleep(1).readSwapped(0)).toBe(0x4b01);
  });
});

describe('TMP102', () => {
  test('Linux switches it to 13 bits, which doubles what its reset limits mean', () => {
    const chip = rig('tmp102', { inputs: { temp1: 140 } });
    expect(['temp1_input', 'temp1_max', 'temp1_max_hyst'].map((file) => chip.read(file))).toEqual([
      140_000, 160_000, 150_000,
    ]);
  });
});
