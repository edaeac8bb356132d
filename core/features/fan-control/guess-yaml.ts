import { stringify } from 'yaml';
import { PART_SECONDS, STILL_AIR_SHARE, type Guess } from './guess';
import { plainWord } from './names';
import type { Outputs } from './outputs';

/** Gives the figures of a likely size. Temperatures do not depend on it. */
const NOMINAL_WATTS = 20;

/** A guess's fans and parts, as a board file's section. */
export function guessYaml(guess: Guess, outputs: Outputs): string {
  const entry = (sensor: string): string => plainWord(sensor).replace(/^(?![a-z])/i, 'of_');
  const round = (value: number): number => Number(value.toPrecision(4));
  const fans = guess.fans.flatMap(({ sensor, zone, tach, output, minRpm, maxRpm }) => {
    const place = output && outputs.pinOf(output) && outputs.placeOf(output);
    const fan = { 'min-rpm': minRpm, 'max-rpm': maxRpm, tach: tach.pin && tach.name };
    return place ? [{ name: entry(sensor), zone, fan: { ...fan, pwm: `${place.device.name}.${place.file}` } }] : [];
  });
  const heat = guess.parts.flatMap(({ sensor, zones, temperature, riseKelvin }) => {
    const cooled = (riseKelvin || 1) / NOMINAL_WATTS;
    const cooling = fans.filter(({ zone }) => zones.includes(zone)).map(({ name }) => name);
    const node = {
      dissipation: riseKelvin && NOMINAL_WATTS,
      capacity: round(PART_SECONDS / cooled),
      resistance: round(cooled / STILL_AIR_SHARE),
      ...(cooling.length > 0 && { cooled: round(cooled), fans: cooling }),
      sensors: temperature.name,
    };
    return temperature.pin ? [[entry(sensor), node] as const] : [];
  });
  const plant = {
    fans: Object.fromEntries(fans.map(({ name, fan }) => [name, fan])),
    heat: Object.fromEntries(heat),
  };
  return `# A guess from the fan loops. Nothing here was measured.\n${stringify({ plant })}`;
}
