import { bitField } from '../../base/numbers';
import type { Register } from '../../hardware/registers';
import { identity, reading, setting } from '../kit/byte-registers';
import { spannedWord } from '../kit/spans';

export const CONFIG = 0x02;
export const RESET = 0x8000;
export const HEATER = 0x2000;
export const MEASURES_BOTH = 0x1000;

/** A result's register, its scale, and the field of CONFIG that picks its resolution and so its time. */
export const TEMPERATURE = {
  address: 0,
  input: 'temp1',
  lowest: -40,
  span: 165,
  bit: 10,
  width: 1,
  timesUs: [6350, 3650],
};
export const HUMIDITY = {
  address: 1,
  input: 'humidity',
  lowest: 0,
  span: 100,
  bit: 8,
  width: 2,
  timesUs: [6500, 3850, 2500],
};
export type Quantity = typeof TEMPERATURE;

/** 0 for 14 bits, 1 for 11 and 2 for 8. */
export function coarsenessOf({ bit, width, timesUs }: Quantity, config: number): number {
  return Math.min(bitField(config, bit, width), timesUs.length - 1);
}

export const REGISTERS: readonly Register[] = [
  reading('TEMPERATURE', TEMPERATURE.address, spannedWord('°C', TEMPERATURE)),
  reading('HUMIDITY', HUMIDITY.address, spannedWord('%RH', HUMIDITY)),
  setting('CONFIG', CONFIG, MEASURES_BOTH, {
    bytes: 2,
    writableBits: 0x3700,
    fields: [
      { name: 'RST', bit: 15 },
      { name: 'HEAT', bit: 13 },
      { name: 'MODE', bit: 12, choices: ['one quantity', 'both'] },
      { name: 'TRES', bit: 10, choices: ['14 bits', '11 bits'] },
      { name: 'HRES', bit: 8, width: 2, choices: ['14 bits', '11 bits', '8 bits'] },
    ],
  }),
  { ...identity('MANUFACTURER_ID', 0xfe, 0x5449), bytes: 2 },
  { ...identity('DEVICE_ID', 0xff, 0x1050), bytes: 2 },
];
