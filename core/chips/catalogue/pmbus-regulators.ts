import type { ChipDefinition } from '../definition';
import { genericPmbusFamily } from '../pmbus';

export const pmbusRegulators: readonly ChipDefinition[] = [...genericPmbusFamily];
