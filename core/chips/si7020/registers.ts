import type { Register } from '../../hardware/registers';
import { reading, setting } from '../kit/byte-registers';
import { spannedWord } from '../kit/spans';

export const LAST_TEMPERATURE = 0xe0;
export const WRITE_USER = 0xe6;
export const WRITE_HEATER = 0x51;
export const RESET = 0xfe;

export const USER_AT_RESET = 0x3a;
export const HEATER_ON = 0x04;
export const HEATER_STEPS = 0x0f;
export const COUNTS = 0x4000;

/** `held` is the command whose read waits for the result, and `polled` the one whose read is NACKed until then. */
export const TEMPERATURE = { held: 0xe3, polled: 0xf3, input: 'temp1', lowest: -46.85, span: 175.72 };
export const HUMIDITY = { held: 0xe5, polled: 0xf5, input: 'humidity', lowest: -6, span: 125 };
export type Quantity = typeof TEMPERATURE;

export const REGISTERS: readonly Register[] = [
  setting('HEATER', 0x11, 0, { writeAddress: WRITE_HEATER, writableBits: HEATER_STEPS, storedOnly: true }),
  reading('LAST_TEMPERATURE', LAST_TEMPERATURE, spannedWord('°C', TEMPERATURE)),
  reading('TEMPERATURE', TEMPERATURE.held, spannedWord('°C', TEMPERATURE)),
  reading('HUMIDITY', HUMIDITY.held, spannedWord('%RH', HUMIDITY)),
  setting('USER', 0xe7, USER_AT_RESET, {
    writeAddress: WRITE_USER,
    writableBits: 0x85,
    storedOnly: true,
    fields: [{ name: 'HTRE', bit: 2 }],
  }),
  reading('TEMPERATURE_NO_HOLD', TEMPERATURE.polled, spannedWord('°C', TEMPERATURE)),
  reading('HUMIDITY_NO_HOLD', HUMIDITY.polled, spannedWord('%RH', HUMIDITY)),
  { name: 'RESET', address: RESET, bytes: 0, access: 'command' },
];
