import type { ChipDefinition } from '../definition';

export const pmbusRegulators: readonly ChipDefinition[] = [];
