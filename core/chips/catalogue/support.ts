import type { ChipDefinition } from '../definition';
import { eepromFamily } from '../eeprom';
import { pca9541 } from '../pca9541';
import { pca954xFamily } from '../pca954x';

export const supportChips: readonly ChipDefinition[] = [...pca954xFamily, pca9541, ...eepromFamily];
