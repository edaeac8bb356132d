import type { ChipDefinition } from '../definition';
import { ina238 } from '../ina238';
import { ina2xxFamily } from '../ina2xx';

export const powerMonitors: readonly ChipDefinition[] = [...ina2xxFamily, ina238];
