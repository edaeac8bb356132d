import type { ChipDefinition } from '../definition';

export const supportChips: readonly ChipDefinition[] = [];
