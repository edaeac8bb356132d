import fc from 'fast-check';
import { expect, it } from 'vitest';
import { searchFor } from '../../core/base/search';

it.each([
  ['i2c-1', ['inlet i2c-1', 'i2c-1: added', '/sys/bus/i2c/devices/i2c-1/name'], ['i2c-10', 'i2c-11 i2c-100']],
  ['-i2c-1', ['i2c-10'], ['i2c-1']],
  ['1-0048', ['lm75 1-0048: found'], ['11-0048', '21-0048']],
  ['1-004', ['1-0048', '1-0049'], ['11-0048']],
  ['hwmon1', ['hwmon1/temp1_input'], ['hwmon12/temp1_input']],
  ['fan1', ['FAN1_TACH', 'psu_fan1'], ['fan10']],
  ['tmp4', ['tmp421', 'TMP431'], ['tmp75']],
  ['0x4', ['0x48', '0x4c'], ['0x58']],
  ['i2c-', ['i2c-1', 'i2c-10'], ['isa']],
  ['"no power"', ['vr no power'], ['power-monitor no driver']],
  ['read -“address  nack”', ['read data nack'], ['read address NACK']],
  ['"half typed', ['a half typed line'], ['typed half']],
  ['- a.c(', ['- a.c('], ['- abc(', 'a.c(']],
  ['-"', ['anything'], []],
])('%s finds %j and not %j', (search, found, missed) => {
  expect([...found, ...missed].filter(searchFor(search))).toEqual(found);
});

it('keeps a known phrase together without quotes', () => {
  const texts = ['vr no power', 'power-monitor no driver'];
  expect(texts.filter(searchFor('No  power', ['no power']))).toEqual([texts[0]]);
  expect(texts.filter(searchFor('-no power', ['no power']))).toEqual([texts[1]]);
});

it('finds a bus by its own number and by no other', () => {
  const bus = fc.nat(130);
  fc.assert(
    fc.property(bus, bus, (wanted, other) => {
      for (const textOf of [(number: number) => `i2c-${number}`, (number: number) => `${number}-0048`]) {
        const numbers = new Set([wanted, other, Number(`${wanted}${other}`), Number(`${other}${wanted}`)]);
        expect([...numbers].map(textOf).filter(searchFor(textOf(wanted)))).toEqual([textOf(wanted)]);
      }
    }),
    { seed: 24 },
  );
});

it('finds any text by itself, whatever marks it holds', () => {
  const text = fc.string().filter((each) => !/"|(^|\s)-/.test(each));
  fc.assert(
    fc.property(text, (each) => searchFor(each)(each)),
    { seed: 24, numRuns: 500 },
  );
});
