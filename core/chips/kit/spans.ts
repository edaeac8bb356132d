import type { InputSpec } from '../../hardware/chip-definition';
import { scaled, type Register } from '../../hardware/registers';
import { countedInput } from './inputs';

/** A quantity whose counts share out `span`, starting from `lowest`. */
interface Span {
  lowest: number;
  span: number;
}

/** An input that IIO shows in `file`, as one of `counts` steps. */
export function spannedInput(
  input: InputSpec,
  file: string,
  { lowest, span }: Span,
  counts: number,
  toleranceCounts: number = 1,
): InputSpec {
  const step = span / counts;
  return countedInput(input, file, { step, offset: lowest / step, tolerance: toleranceCounts * step });
}

/** A result register whose whole word covers the span. */
export function spannedWord(unit: string, { lowest, span }: Span): Partial<Register> {
  return { bytes: 2, ...scaled(unit, span / 0x10000, { bits: 16, offset: lowest }) };
}
