import type { ChipDefinition } from '../definition';

export const superIoChips: readonly ChipDefinition[] = [];
