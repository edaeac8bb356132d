import type { InputSpec } from '../definition';

const HEALTHY_CELSIUS = 35;

/** A temperature that Linux shows in the `_input` file of the same name. */
export function temperatureInput(name: string, min: number, max: number, toleranceCelsius: number): InputSpec {
  const shownAs = { file: `${name}_input`, tolerance: toleranceCelsius };
  return { name, unit: '°C', healthy: HEALTHY_CELSIUS, min, max, shownAs };
}
