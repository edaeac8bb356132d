import type { ChipDefinition } from '../definition';

export const pmbusControllers: readonly ChipDefinition[] = [];
