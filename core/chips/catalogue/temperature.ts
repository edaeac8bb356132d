import type { ChipDefinition } from '../definition';
import { lm75Family } from '../lm75';
import { tmp421Family } from '../tmp421';

export const temperatureSensors: readonly ChipDefinition[] = [...lm75Family, ...tmp421Family];
