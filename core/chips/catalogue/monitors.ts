import type { ChipDefinition } from '../definition';

export const systemMonitors: readonly ChipDefinition[] = [];
