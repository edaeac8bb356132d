import type { ChipDefinition } from '../definition';

export const powerMonitors: readonly ChipDefinition[] = [];
