import type { ChipDefinition } from '../definition';
import { gl518sm } from '../gl518sm';
import { nct7904 } from '../nct7904';
import { pcf8591 } from '../pcf8591';

export const systemMonitors: readonly ChipDefinition[] = [gl518sm, nct7904, pcf8591];
