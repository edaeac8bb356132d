import { z } from 'zod';
import { PINS_KEY, type Network } from '../hardware/front-end';
import type { BoardFeature } from './equipment';
import { defineSection, type Source } from './section';

const MULTIPLIERS: Record<string, number> = { '': 1, r: 1, k: 1e3, K: 1e3, R: 1, M: 1e6 };

const ohms = (purpose: string): z.ZodType<number | string> =>
  z.union([z.number(), z.string()]).describe(`${purpose}, in ohms: 4700, 4.7k or 4k7.`);

const networkSchema = z.strictObject({
  divider: z
    .strictObject({
      top: ohms('From the voltage to the pin'),
      bottom: ohms('From the pin to ground'),
      reference: z.number().optional().describe('The volts that `bottom` goes to, if not ground.'),
    })
    .optional()
    .describe('Two resistors. The input is then the voltage above them.'),
  thermistor: z
    .strictObject({
      ohms: ohms('The thermistor at 25 °C; 10k if left out').optional(),
      beta: z.number().positive().optional().describe('Its B constant in kelvin; 3435 if left out.'),
      series: ohms('The fixed resistor; 10k if left out').optional(),
      supply: z.number().positive().optional().describe('The volts across both.'),
      side: z.enum(['ground', 'supply']).optional().describe('Where the thermistor is; at ground if left out.'),
    })
    .optional()
    .describe('An NTC thermistor and a resistor. The input is then in °C.'),
});

function readOhms(written: number | string, source: Source): number {
  const [, whole, letter, fraction] =
    /^(\d+(?:\.\d*)?)\s*([rRkKM]?)(\d*)\s*(?:[ΩΩ]|ohms?)?$/.exec(String(written).trim()) ?? [];
  const value = Number(fraction ? `${whole}.${fraction}` : whole) * MULTIPLIERS[letter];
  return value > 0 ? value : source.fail(`"${written}" is not a resistance above 0; write it as 4700, 4.7k or 4k7`);
}

function loadNetwork({ divider, thermistor }: z.infer<typeof networkSchema>, source: Source): Network {
  const { place } = source;
  if (divider && !thermistor) {
    const [topOhms, bottomOhms] = (['top', 'bottom'] as const).map((key) =>
      readOhms(divider[key], source.at('divider', key)),
    );
    return { place, divider: { topOhms, bottomOhms, referenceVolts: divider.reference ?? 0 } };
  }
  if (divider || !thermistor) return source.fail('give a pin either a "divider" or a "thermistor"');
  const resistance = (key: 'ohms' | 'series'): number | undefined =>
    thermistor[key] === undefined ? undefined : readOhms(thermistor[key], source.at('thermistor', key));
  const given = {
    ohms: resistance('ohms'),
    seriesOhms: resistance('series'),
    betaKelvin: thermistor.beta,
    supplyVolts: thermistor.supply,
    isOnTop: thermistor.side === 'supply',
  };
  return { place, thermistor: Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

const pinsKey = defineSection({
  key: PINS_KEY,
  schema: z.record(z.string(), networkSchema).describe('What stands in front of an input: a divider or a thermistor.'),
  load: (written, source): Record<string, Network> =>
    Object.fromEntries(Object.entries(written).map(([name, network]) => [name, loadNetwork(network, source.at(name))])),
  merge: (inherited, own) => ({ ...inherited, ...own }),
});

/** Each device applies its own dividers and thermistors, so this only adds the key. */
export const pinsFeature = { name: 'pins', deviceKeys: [pinsKey] } satisfies BoardFeature;
