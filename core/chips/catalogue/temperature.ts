import type { ChipDefinition } from '../definition';
import { lm75Family } from '../lm75';

export const temperatureSensors: readonly ChipDefinition[] = [...lm75Family];
