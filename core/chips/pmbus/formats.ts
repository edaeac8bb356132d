import { clamp, powerOfTwo, signed } from '../../base/numbers';

/** The number formats of PMBus part II, between raw words and engineering values. */

export type VidTable = 'vr11' | 'vr12' | 'vr13' | 'imvp9' | 'amd625mv';

/** The word is `(m * value + b) * 10^R`. */
export interface Coefficients {
  m: number;
  b: number;
  R: number;
}

export type NumberFormat =
  /** With `exponent` the chip always sends that one; without, the one that keeps most digits. */
  | { kind: 'linear11'; exponent?: number }
  /** With `ofVolts` the number is a ratio of that voltage, as in VOUT_MODE's relative mode. */
  | { kind: 'linear16'; exponent: number; signed?: boolean; ofVolts?: number }
  | { kind: 'vid'; table: VidTable }
  /** A count of VID steps in two's complement, as trims are sent. */
  | { kind: 'vid-offset'; table: VidTable }
  /** With `bits` the word is unsigned and that wide; without, it is 16 bits of two's complement. */
  | ({ kind: 'direct'; bits?: number } & Coefficients)
  | { kind: 'half' };

export const LINEAR11: NumberFormat = { kind: 'linear11' };

interface VidScale {
  title: string;
  firstCode: number;
  lastCode: number;
  firstMicrovolts: number;
  stepMicrovolts: number;
  offCode: number;
}

const VID_SCALES: Record<VidTable, VidScale> = {
  vr11: { title: 'VR11', firstCode: 2, lastCode: 0xb2, firstMicrovolts: 1_600_000, stepMicrovolts: -6250, offCode: 0 },
  vr12: { title: 'VR12', firstCode: 1, lastCode: 0xff, firstMicrovolts: 250_000, stepMicrovolts: 5000, offCode: 0 },
  vr13: { title: 'VR13', firstCode: 1, lastCode: 0xff, firstMicrovolts: 500_000, stepMicrovolts: 10_000, offCode: 0 },
  imvp9: { title: 'IMVP9', firstCode: 1, lastCode: 0xff, firstMicrovolts: 200_000, stepMicrovolts: 10_000, offCode: 0 },
  amd625mv: {
    title: 'AMD 6.25 mV',
    firstCode: 0,
    lastCode: 0xd8,
    firstMicrovolts: 1_550_000,
    stepMicrovolts: -6250,
    offCode: 0xff,
  },
};

export const VID_TABLES = Object.keys(VID_SCALES) as VidTable[];

const LEAST_EXPONENT = -16;
const GREATEST_EXPONENT = 15;
const LARGEST_HALF = 65504;

function nearest(value: number): number {
  return Math.sign(value) * Math.round(Math.abs(value));
}

function toWord(count: number, isSigned: boolean, bits: number = 16): number {
  return (isSigned ? clamp(nearest(count), -0x8000, 0x7fff) : clamp(nearest(count), 0, powerOfTwo(bits) - 1)) & 0xffff;
}

function encodeLinear11(value: number, fixedExponent: number | undefined): number {
  const fits = (exponent: number): boolean => {
    const mantissa = nearest(value / powerOfTwo(exponent));
    return mantissa >= -1024 && mantissa <= 1023;
  };
  let exponent = fixedExponent ?? 0;
  if (fixedExponent === undefined && value !== 0) {
    // The search starts just below the least exponent that can fit.
    exponent = clamp(Math.floor(Math.log2(Math.abs(value))) - 10, LEAST_EXPONENT, GREATEST_EXPONENT);
    while (exponent < GREATEST_EXPONENT && !fits(exponent)) exponent++;
  }
  return ((exponent & 0x1f) << 11) | (clamp(nearest(value / powerOfTwo(exponent)), -1024, 1023) & 0x7ff);
}

function decodeVid(code: number, scale: VidScale): number {
  if (code < scale.firstCode || code > scale.lastCode) return 0;
  return (scale.firstMicrovolts + (code - scale.firstCode) * scale.stepMicrovolts) / 1e6;
}

function encodeVid(volts: number, scale: VidScale): number {
  const steps = nearest((volts * 1e6 - scale.firstMicrovolts) / scale.stepMicrovolts);
  const code = clamp(scale.firstCode + steps, scale.firstCode, scale.lastCode);
  return volts < decodeVid(code, scale) / 2 ? scale.offCode : code;
}

function decodeHalf(word: number): number {
  const exponent = (word >> 10) & 0x1f;
  const fraction = word & 0x3ff;
  if (exponent === 0x1f && fraction !== 0) return NaN;
  const finite = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return (word & 0x8000 ? -1 : 1) * (exponent === 0x1f ? Infinity : finite) + 0;
}

function encodeHalf(value: number): number {
  const size = Math.min(Math.abs(value), LARGEST_HALF);
  const exponent = Math.max(Math.floor(Math.log2(size)), -14);
  // A fraction that rounds up to 2048 carries into the exponent, which is right.
  const magnitude = (exponent + 14) * 1024 + Math.round(size / 2 ** (exponent - 10));
  return value < 0 && magnitude > 0 ? 0x8000 | magnitude : magnitude;
}

export function decodeNumber(word: number, format: NumberFormat): number {
  switch (format.kind) {
    case 'linear11':
      return signed(word, 11) * powerOfTwo(signed(word >> 11, 5));
    case 'linear16':
      return (format.signed ? signed(word, 16) : word) * powerOfTwo(format.exponent) * (format.ofVolts ?? 1);
    case 'vid':
      return decodeVid(word & 0xff, VID_SCALES[format.table]);
    case 'vid-offset':
      return (signed(word, 8) * Math.abs(VID_SCALES[format.table].stepMicrovolts)) / 1e6;
    case 'direct': {
      const count = format.bits ? word : signed(word, 16);
      return ((format.R > 0 ? count / 10 ** format.R : count * 10 ** -format.R) - format.b) / format.m + 0;
    }
    case 'half':
      return decodeHalf(word);
  }
}

/** The nearest word; a value past the format's range gives its end. */
export function encodeNumber(value: number, format: NumberFormat): number {
  switch (format.kind) {
    case 'linear11':
      return encodeLinear11(value, format.exponent);
    case 'linear16':
      return toWord(value / (format.ofVolts ?? 1) / powerOfTwo(format.exponent), format.signed ?? false);
    case 'vid':
      return encodeVid(value, VID_SCALES[format.table]);
    case 'vid-offset':
      return clamp(nearest((value * 1e6) / Math.abs(VID_SCALES[format.table].stepMicrovolts)), -128, 127) & 0xffff;
    case 'direct':
      return toWord((format.m * value + format.b) * 10 ** format.R, !format.bits, format.bits);
    case 'half':
      return encodeHalf(value);
  }
}

export function formatName(format: NumberFormat): string {
  switch (format.kind) {
    case 'linear11':
      return 'LINEAR11';
    case 'linear16':
      return `${format.signed ? 'S' : 'U'}LINEAR16, exponent ${format.exponent}${format.ofVolts ? ', relative' : ''}`;
    case 'vid':
      return `VID, ${VID_SCALES[format.table].title}`;
    case 'vid-offset':
      return `VID steps, ${VID_SCALES[format.table].title}`;
    case 'direct':
      return `direct, m ${Number(format.m.toPrecision(6))}, b ${format.b}, R ${format.R}`;
    case 'half':
      return 'IEEE half';
  }
}
