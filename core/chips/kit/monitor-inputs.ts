import { range } from '../../sim/numbers';
import type { InputSpec, OutputSpec } from '../definition';

/** A voltage that Linux shows in the `_input` file of the same name. */
export function voltageInput(number: number, healthy: number, max: number, stepVolts: number): InputSpec {
  const name = `in${number}`;
  return { name, unit: 'V', healthy, min: 0, max, shownAs: { file: `${name}_input`, tolerance: stepVolts } };
}

/** Tachometers from `fan1` on, which time a turn, so that their step grows with the speed. */
export function fanInputs(count: number, minRpm: number, maxRpm: number, relativeTolerance: number): InputSpec[] {
  return range(count, 1).map((number) => {
    const shownAs = { file: `fan${number}_input`, tolerance: 1, relativeTolerance };
    return { name: `fan${number}`, unit: 'RPM', healthy: 3000, min: minRpm, max: maxRpm, shownAs };
  });
}

/** For an input that Linux, as it is set up by default, does not show as it is. */
export function unshown(input: InputSpec): InputSpec {
  return { ...input, shownAs: undefined };
}

export function pwmOutputs(numbers: readonly number[]): OutputSpec[] {
  return numbers.map((number) => ({ name: `pwm${number}`, unit: '%' }));
}

/** 0 for `pwm1`. */
export function pwmIndex(name: string): number {
  return Number(name.slice('pwm'.length)) - 1;
}
