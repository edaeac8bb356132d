import type { ChipDefinition } from '../definition';

export const motionSensors: readonly ChipDefinition[] = [];
