import type { ChipDefinition } from '../definition';
import { ina2xxFamily } from '../ina2xx';

export const powerMonitors: readonly ChipDefinition[] = [...ina2xxFamily];
