import type { ChipDefinition } from '../definition';

export const fanControllers: readonly ChipDefinition[] = [];
