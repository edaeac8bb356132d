const ZERO_CELSIUS_KELVIN = 273.15;

/**
 * What a TI remote-diode channel makes of a temperature under an n-factor correction. The diode is taken to be the
 * nominal one, so any correction but 0 is an error in proportion to absolute temperature. `stepsPerUnit` is the
 * correction that would double the reading.
 */
export function withIdealityCorrection(celsius: number, correction: number, stepsPerUnit: number = -300): number {
  return correction === 0
    ? celsius
    : ((celsius + ZERO_CELSIUS_KELVIN) * (stepsPerUnit + correction)) / stepsPerUnit - ZERO_CELSIUS_KELVIN;
}
