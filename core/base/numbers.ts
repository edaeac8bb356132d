export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

/** Reads the low `bits` (at most 32) of `raw` as two's complement. */
export function signed(raw: number, bits: number): number {
  return (raw << (32 - bits)) >> (32 - bits);
}

const LEAST_TABLED_EXPONENT = -32;
const POWERS_OF_TWO = Float64Array.from({ length: 64 }, (_, index) => 2 ** (index + LEAST_TABLED_EXPONENT));

/** `2 ** exponent`, which for a variable exponent is a slow library call. */
export function powerOfTwo(exponent: number): number {
  return POWERS_OF_TWO[exponent - LEAST_TABLED_EXPONENT] ?? 2 ** exponent;
}

export function swapBytes(word: number): number {
  return ((word & 0xff) << 8) | ((word >> 8) & 0xff);
}

export function fromHighFirst(bytes: readonly number[]): number {
  return bytes.reduce((value, byte) => value * 0x100 + byte, 0);
}

export function fromLowFirst(bytes: readonly number[]): number {
  return bytes.reduceRight((value, byte) => value * 0x100 + byte, 0);
}

export function lowBytesFirst(value: number, count: number): number[] {
  if (count === 2) return [value & 0xff, (value >> 8) & 0xff];
  return Array.from({ length: count }, (_, index) => Math.floor(value / 0x100 ** index) & 0xff);
}

/** The `width` bits of `raw` that start at bit `low`. */
export function bitField(raw: number, low: number, width: number = 1): number {
  // Shifts are many times faster than powers, but reach only 32 bits.
  if (raw >= 0 && low >= 0 && low + width < 31) return (raw >>> low) & ((1 << width) - 1);
  return Math.floor(raw / 2 ** low) % 2 ** width;
}

export function withBitField(raw: number, low: number, width: number, value: number): number {
  return raw + ((value % 2 ** width) - bitField(raw, low, width)) * 2 ** low;
}

export function withBits(raw: number, mask: number, on: boolean): number {
  return on ? raw | mask : raw & ~mask;
}

/** Lower-case digits with no prefix. */
export function hexDigits(value: number, digits: number = 2): string {
  return value.toString(16).padStart(digits, '0');
}

export function hex(value: number, digits: number = 2): string {
  return `0x${hexDigits(value, digits)}`;
}

/** As `18 80`. */
export function formatBytes(bytes: readonly number[]): string {
  return bytes.map((byte) => hexDigits(byte)).join(' ');
}

/** `[first, first + 1, ...]`, `count` long. */
export function range(count: number, first: number = 0): number[] {
  const numbers: number[] = [];
  while (numbers.length + 1 <= count) numbers.push(first + numbers.length);
  return numbers;
}
