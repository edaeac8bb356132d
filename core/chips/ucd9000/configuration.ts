/** The blocks that say how a sequencer works, to and from their bytes. docs/reference/sequencers.md names the sources. */
import { bitField, fromLowFirst, lowBytesFirst, range } from '../../base/numbers';

export const BLOCK_BYTES: Readonly<Record<string, number>> = { SEQ_CONFIG: 29, GPI_CONFIG: 57, FAULT_RESPONSES: 9 };

export const PinMode = { UNUSED: 0, INPUT: 1, PUSH_PULL: 2, OPEN_DRAIN: 3 } as const;

export interface PinSetup {
  id: number;
  mode: number;
  isActiveHigh: boolean;
}

export const UNUSED_PIN: PinSetup = { id: 0, mode: PinMode.UNUSED, isActiveHigh: false };

/** What a rail waits for before it turns on, or off. The masks have a bit for each page and for each GPI. */
export interface Dependencies {
  rails: number;
  gpis: number;
  /** 0 for none. */
  timeoutMs: number;
  goesOnAfterTimeout: boolean;
}

export interface Order {
  enable: PinSetup;
  on: Dependencies;
  off: Dependencies;
  /** The pages that go off with it once it has no retry left. */
  slaves: number;
}

export interface Gpi extends PinSetup {
  /** Its going inactive is a fault. */
  isFault: boolean;
}

/** The bits of a response. The low four count the retries. */
export const ResponseBit = { SHUTS_DOWN: 0x80, FILTERS_GLITCH: 0x40, STOPS_SOFTLY: 0x20 } as const;
export const RETRY_FOR_EVER = 15;
export const GLITCH_STEP_MS = 0.4;

/** By their numbers in the log. The first three have a response. */
export const RailFault = { VOUT_OV: 0, VOUT_UV: 1, TON_MAX: 2, SEQ_ON_TIMEOUT: 6, SEQ_OFF_TIMEOUT: 7 } as const;

export interface Responses {
  /** By `RailFault`. */
  byFault: readonly number[];
  retryMs: number;
  glitchMs: number;
}

const TIME_STEPS_MS = [1, 8, 64, 512];
const MOST_TIME_STEPS = 63;
export const LONGEST_TIME_MS = 512 * MOST_TIME_STEPS;
const GO_ON = 1;
const GPIS = 32;
const GPI_BITS = 12;

export function decodeTimeMs(byte: number): number {
  return TIME_STEPS_MS[byte >> 6] * (byte & MOST_TIME_STEPS);
}

/** The nearest time that a byte can hold. */
export function encodeTime(timeMs: number): number {
  const miss = (byte: number): number => Math.abs(decodeTimeMs(byte) - timeMs);
  return range(256).reduce((best, byte) => (miss(byte) < miss(best) ? byte : best));
}

function decodePin(id: number, bits: number): PinSetup {
  return { id, mode: bitField(bits, 0, 2), isActiveHigh: bitField(bits, 2) === 1 };
}

function pinBits({ mode, isActiveHigh }: PinSetup): number {
  return mode | (Number(isActiveHigh) << 2);
}

export function decodeOrder(bytes: readonly number[]): Order {
  const mask = (offset: number): number => fromLowFirst(bytes.slice(offset, offset + 4));
  const dependencies = (side: number): Dependencies => ({
    gpis: mask(2 + 4 * side),
    goesOnAfterTimeout: bitField(bytes[10], 2 * side, 2) === GO_ON,
    timeoutMs: decodeTimeMs(bytes[11 + side]),
    rails: mask(13 + 4 * side),
  });
  return { enable: decodePin(bytes[0], bytes[1]), on: dependencies(0), off: dependencies(1), slaves: mask(21) };
}

export function encodeOrder({ enable, on, off, slaves }: Order): number[] {
  const masks = (...values: number[]): number[] => values.flatMap((value) => lowBytesFirst(value, 4));
  const logicOutputs = 0;
  return [
    enable.id,
    pinBits(enable),
    ...masks(on.gpis, off.gpis),
    (on.goesOnAfterTimeout ? GO_ON : 0) | (off.goesOnAfterTimeout ? GO_ON << 2 : 0),
    encodeTime(on.timeoutMs),
    encodeTime(off.timeoutMs),
    ...masks(on.rails, off.rails, slaves, logicOutputs),
  ];
}

/** Two inputs share three bytes. The list ends at the first that is unused. */
export function decodeGpis(bytes: readonly number[]): Gpi[] {
  const faults = fromLowFirst(bytes.slice(48, 52));
  const all = range(GPIS).map((index): Gpi => {
    const start = 3 * (index >> 1);
    const bits = bitField(fromLowFirst(bytes.slice(start, start + 3)), GPI_BITS * (index % 2), GPI_BITS);
    return { ...decodePin(bits & 0xff, bits >> 8), isFault: bitField(faults, index) === 1 };
  });
  const end = all.findIndex(({ mode }) => mode === PinMode.UNUSED);
  return end < 0 ? all : all.slice(0, end);
}

export function encodeGpis(gpis: readonly Gpi[]): number[] {
  const bitsOf = (gpi: PinSetup = UNUSED_PIN): number => gpi.id | (pinBits(gpi) << 8);
  const pins = range(GPIS / 2).flatMap((pair) =>
    lowBytesFirst(bitsOf(gpis[2 * pair]) | (bitsOf(gpis[2 * pair + 1]) << GPI_BITS), 3),
  );
  const faults = gpis.reduce((mask, { isFault }, index) => mask + (isFault ? 2 ** index : 0), 0);
  return [...pins, ...lowBytesFirst(faults, 4), 0, 0, 0, 0, 0];
}

export function decodeResponses(bytes: readonly number[]): Responses {
  const [overvoltage, undervoltage, , , , tooSlow, retry, glitch] = bytes;
  return {
    byFault: [overvoltage, undervoltage, tooSlow],
    retryMs: decodeTimeMs(retry),
    glitchMs: glitch * GLITCH_STEP_MS,
  };
}

export function encodeResponses({ byFault, retryMs, glitchMs }: Responses): number[] {
  const [overvoltage, undervoltage, tooSlow] = byFault;
  return [overvoltage, undervoltage, 0, 0, 0, tooSlow, encodeTime(retryMs), Math.round(glitchMs / GLITCH_STEP_MS), 0];
}

/** Why the chip would refuse a block, if it would. */
export function blockProblem(name: string, bytes: readonly number[], pinCount: number): string | undefined {
  if (bytes.length !== BLOCK_BYTES[name]) return `${name} takes ${BLOCK_BYTES[name]} bytes`;
  if (name === 'FAULT_RESPONSES') return undefined;
  const areInputs = name === 'GPI_CONFIG';
  const pins = areInputs ? decodeGpis(bytes) : [decodeOrder(bytes).enable];
  for (const { id, mode } of pins.filter(({ mode }) => mode !== PinMode.UNUSED)) {
    if (id >= pinCount) return `${name} names pin ${id}, and the last is ${pinCount - 1}`;
    if (areInputs !== (mode === PinMode.INPUT))
      return `${name} must make pin ${id} an ${areInputs ? 'input' : 'output'}`;
  }
  return undefined;
}
