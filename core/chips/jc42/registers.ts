import { signed } from '../../base/numbers';
import { flags, type Register } from '../../hardware/registers';

export const CAPABILITIES = 0x00;
export const CONFIG = 0x01;
export const HIGH_LIMIT = 0x02;
export const LOW_LIMIT = 0x03;
export const CRITICAL_LIMIT = 0x04;
export const TEMPERATURE = 0x05;

export const BELOW_ZERO = 0x04;

export const SHUTDOWN = 0x100;
export const CRITICAL_LOCK = 0x80;
export const WINDOW_LOCK = 0x40;
export const EVENT_ASSERTED = 0x10;
export const EVENT_ENABLED = 0x08;
export const CRITICAL_ONLY = 0x04;
export const ACTIVE_HIGH = 0x02;
export const HYSTERESIS_BITS = 0x600;
const HYSTERESES_CELSIUS = [0, 1.5, 3, 6];

export const IS_CRITICAL = 0x8000;
export const TOO_HOT = 0x4000;
export const TOO_COLD = 0x2000;

export const hysteresisOf = (config: number): number => HYSTERESES_CELSIUS[(config >> 9) & 3];

const decode: Register['decode'] = (raw) => ({ value: signed(raw, 13) / 16, unit: '°C' });
const limit: Omit<Register, 'name' | 'address'> = {
  bytes: 2,
  access: 'read-write',
  writableBits: 0x1ffc,
  decode,
  encode: (celsius) => (Math.round(4 * celsius) << 2) & 0x1ffc,
};
const fixed = { bytes: 2, access: 'read-only' } as const;

/** The capabilities and IDs are those of an STTS2002. */
export const REGISTERS: readonly Register[] = [
  { name: 'CAPABILITIES', address: CAPABILITIES, ...fixed, reset: 0x006f },
  {
    name: 'CONFIG',
    address: CONFIG,
    bytes: 2,
    access: 'read-write',
    writableBits: 0x07cf,
    fields: [
      { name: 'HYSTERESIS', bit: 9, width: 2, choices: HYSTERESES_CELSIUS.map((celsius) => `${celsius} °C`) },
      ...flags(
        'SHUTDOWN',
        'CRITICAL_LOCK',
        'WINDOW_LOCK',
        null,
        'EVENT',
        'EVENT_ENABLE',
        'CRITICAL_ONLY',
        'ACTIVE_HIGH',
        'INTERRUPT',
      ),
    ],
  },
  { name: 'HIGH_LIMIT', address: HIGH_LIMIT, ...limit },
  { name: 'LOW_LIMIT', address: LOW_LIMIT, ...limit },
  { name: 'CRITICAL_LIMIT', address: CRITICAL_LIMIT, ...limit },
  {
    name: 'TEMPERATURE',
    address: TEMPERATURE,
    ...fixed,
    live: true,
    decode,
    fields: [
      { name: 'CRITICAL', bit: 15 },
      { name: 'HIGH', bit: 14 },
      { name: 'LOW', bit: 13 },
    ],
  },
  { name: 'MANUFACTURER_ID', address: 0x06, ...fixed, identity: true, reset: 0x104a },
  { name: 'DEVICE_ID', address: 0x07, ...fixed, identity: true, reset: 0x0300 },
];
