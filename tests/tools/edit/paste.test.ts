import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readDumps } from '../../../core/board/dump';
import { placeIn } from '../../../core/board/dump-remarks';
import { CATALOGUE } from '../../../core/chips/catalogue';
import { adviseAddress } from '../../../core/tools/edit/address';
import { suggestChips } from '../../../core/tools/edit/suggest-chip';
import { SHARED } from '../../support/shared';
import { edited } from './support';

const TMP75_ADDRESSES = [0x48, 0x49, 0x4a, 0x4b];

it.each([
  ['0x48', 0x48, undefined],
  [' 0X4A ', 0x4a, undefined],
  ['48', null, 0x48],
  ['72', null, 0x48],
  ['112', null, 0x70],
  ['4ah', null, 0x4a],
  ['0x90', null, 0x48],
  ['91', null, 0x48],
  ['0x20', 0x20, undefined],
  ['0x123', null, undefined],
  ['', null, undefined],
])('takes the address "%s" as %s, and suggests %s', (typed, address, suggestion) => {
  const advice = adviseAddress(typed, TMP75_ADDRESSES);
  expect([advice.address, advice.suggestion]).toEqual([address, suggestion]);
  expect(advice.hint === '').toBe(TMP75_ADDRESSES.includes(address as number));
});

it('takes 0x40 for a chip at 0x20, but asks', () => {
  expect(adviseAddress('0x40', [0x20])).toMatchObject({ address: 0x40, suggestion: 0x20 });
});

it.each(['railbench: 1\n', 'railbench: 1\nbuses: { 1: [{ chip: lm75, address: 0x4f }] }\n'])(
  'keeps a dump in the board file, in the style of %j',
  (text) => {
    const [{ image }] = readDumps('00: 8029 XXXX 004b 0050\n', 'paste');
    const { started } = edited(text, { kind: 'add', bus: 1, address: 0x48, chip: 'lm75', name: 't', image });
    expect(started.hardware.findDevice('t')?.description.image).toEqual(image);
    expect(started.executeNow('cat /sys/bus/i2c/devices/1-0048/name').output).toBe('lm75\n');
  },
);

describe('the text around a dump', () => {
  const ROW = '00: 8029 XXXX 004b 0050\n';

  it.each([
    ['Texas Instruments TMP102 at 0x4a', 'tmp102', { address: 0x4a }],
    ["[ 2.1] lm75 12-0049: hwmon0: sensor 'tmp75'", 'tmp75', { bus: 12, address: 0x49 }],
    ['temp@4c {\n compatible = "ti,tmp112";', 'tmp112', { address: 0x4c }],
    ['TMP75AIDGKT, I2C address: 0X4F', 'tmp75', { address: 0x4f }],
    ['tmp75 at 0x48; the register at 0x10 is odd, as is register address 0x11', 'tmp75', { address: 0x48 }],
    ['a TMP751 at 0x48 or at 0x49', undefined, undefined],
    ['root@4a:~# on 2024-0048-1, at 0x90, over PMBus', undefined, undefined],
  ])('%j names %s', (text, chip, place) => {
    for (const paste of [`${text}\n${ROW}`, `${ROW}\n${text}`]) {
      const [{ image, address, remarks }] = readDumps(paste, 'paste');
      const named = suggestChips(image, address, CATALOGUE, remarks).find(({ isNamed }) => isNamed);
      expect([named?.chip, placeIn(remarks), address]).toEqual([chip, place, undefined]);
    }
  });

  it('goes with the table below it, and with later ones of the same address', () => {
    const paste = ['TMP102\ni2cdump 1 0x48', 'LM75\ni2cdump 1 0x49', 'i2cdump 1 0x48', ''].join(`\n${ROW}`);
    const named = readDumps(paste, 'paste').map(({ image, address, remarks }) =>
      suggestChips(image, address, CATALOGUE, remarks).flatMap(({ chip, isNamed }) => (isNamed ? chip : [])),
    );
    expect(named).toEqual([['tmp102'], ['lm75'], ['tmp102']]);
  });
});

describe.skipIf(!existsSync(`${SHARED}/dumps`))('dumps of real chips', () => {
  function suggestionsFor(name: string, above = '') {
    const [{ image, address, remarks }] = readDumps(above + readFileSync(`${SHARED}/dumps/${name}.txt`, 'utf8'), name);
    return suggestChips(image, address, CATALOGUE, remarks);
  }

  it.each([
    ['tmp102-word', '', 'tmp102'],
    ['tmp75-byte', '', 'tmp75'],
    ['lm25066-pmbus-word-xx', 'Our PMBus hot-swap part, an LM25066A:\n', 'lm25066'],
    ['max31790-word-quoted', '> the MAX31790ATI+ reads\n', 'max31790'],
    ['ina226-word-xx', 'INA226\n', 'ina226'],
  ])('takes the chip of %s from its text', (name, above, chip) =>
    expect(suggestionsFor(name, above)[0]).toMatchObject({
      chip,
      evidence: expect.stringMatching(/^named in the text/),
    }),
  );

  it('believes the ID before the text, and says so', () => {
    const suggestions = suggestionsFor('tmp421-byte', 'I think that it is an ADT7461.\n');
    expect([suggestions[0].chip, suggestions.at(-1)]).toEqual([
      'tmp421',
      { chip: 'adt7461', evidence: 'named in the text, but the dump has another ID', isIdentified: false },
    ]);
  });

  it.each([
    ['adt7461-byte-with-readings', 'adt7461'],
    ['ina226-word-xx', 'ina226'],
    ['tmp421-byte', 'tmp421'],
    ['w83l771-byte-quoted-elided', 'w83l771'],
    ['nct7904-byte-banks', 'nct7904'],
  ])('knows %s by its ID', (name, chip) => {
    expect(suggestionsFor(name)[0]).toMatchObject({ chip, isIdentified: true });
  });

  it('guesses an LM75 from its limits', () => {
    expect(suggestionsFor('lm75-word').map(({ chip }) => chip)).toContain('lm75');
  });

  it('knows PMBus', () => expect(suggestionsFor('lm25066-pmbus-word-xx').map(({ chip }) => chip)).toContain('pmbus'));

  it.each(['lm75-word', 'tmp102-word', 'tmp75-byte', 'ds1621-byte-xx', 'max31790-word-quoted', 'isl28022-word-range'])(
    'claims no ID for %s',
    (name) => expect(suggestionsFor(name).filter(({ isIdentified }) => isIdentified)).toEqual([]),
  );
});
