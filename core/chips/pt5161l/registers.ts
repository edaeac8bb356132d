import type { Register } from '../../hardware/registers';

/** SMBus block commands that carry accesses to a memory of 17 address bits. Each begins with a header of three bytes. */
export const FETCH = 0x09;
export const ASK = 0x0a;
export const STORE = 0x0f;
export const HEADER_BYTES = 3;

export const TEMPERATURE_CODE = 0x42c;
export const LOADED_MODULES = 0x605;
export const HEARTBEAT = 0x923;
export const ALL_LOADED = 0x0e;

/** The firmware reads on the host's behalf: it takes an address, runs when a command is stored, and clears that. */
export const MAILBOX_COMMAND = 0xd9d;
export const MEMORY_READ = { address: 0xd99, command: 0x16, answer: 0xd9c, bytes: 1 };
export const WIDE_READ = { address: 0xd9f, command: 0x1f, answer: 0xda2, bytes: 4 };
export type Request = typeof MEMORY_READ;

/** In the firmware's memory: the major and minor version, and two bytes of build. */
export const VERSION = 0x7f80;

/** The code falls as the die warms. */
export const CODE_AT_110_CELSIUS = 334;
export const MILLI_CELSIUS_PER_CODE = 320;

export const REGISTERS: readonly Register[] = [
  { name: 'READ_DATA', address: FETCH, bytes: 'block', access: 'read-only', live: true },
  { name: 'READ_ADDRESS', address: ASK, bytes: 'block', access: 'write-only' },
  // It reaches every setting of the link.
  { name: 'WRITE', address: STORE, bytes: 'block', access: 'write-only', effect: 'output' },
];
