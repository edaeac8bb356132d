import type { InputSpec } from '../definition';

const HEALTHY_CELSIUS = 35;

/** A temperature that Linux shows in the `_input` file of the same name. */
export function temperatureInput(name: string, min: number, max: number, toleranceCelsius: number): InputSpec {
  const shownAs = { file: `${name}_input`, tolerance: toleranceCelsius };
  return { name, unit: '°C', healthy: HEALTHY_CELSIUS, min, max, shownAs };
}

/** A voltage that Linux shows in the `_input` file of the same name. */
export function voltageInput(name: string, healthy: number, fullScaleVolts: number, stepVolts: number): InputSpec {
  const [min, max] = [Math.min(0, fullScaleVolts), Math.max(0, fullScaleVolts)];
  return { name, unit: 'V', healthy, min, max, shownAs: { file: `${name}_input`, tolerance: stepVolts } };
}

/** A fan whose period is counted, so that the step grows with its speed: `coarsestShare` is the step at `maxRpm`. */
export function fanInput(
  name: string,
  healthy: number,
  [min, max]: [number, number],
  coarsestShare: number,
): InputSpec {
  return {
    name,
    unit: 'RPM',
    healthy,
    min,
    max,
    shownAs: { file: `${name}_input`, tolerance: 1, relativeTolerance: coarsestShare },
  };
}

/** An input behind a hot-swap switch, which reads 0 while the chip's `output` is off. */
export function whileOn(input: InputSpec): InputSpec {
  return { ...input, shownAs: input.shownAs && { ...input.shownAs, onlyWhile: 'output' } };
}

export function currentInput(name: string, healthy: number, maxAmps: number, stepAmps: number): InputSpec {
  return { ...voltageInput(name, healthy, maxAmps, stepAmps), unit: 'A' };
}
