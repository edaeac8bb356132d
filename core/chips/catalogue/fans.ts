import type { ChipDefinition } from '../definition';
import { max31790 } from '../max31790';

export const fanControllers: readonly ChipDefinition[] = [max31790];
