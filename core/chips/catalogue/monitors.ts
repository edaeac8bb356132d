import type { ChipDefinition } from '../definition';
import { gl518sm } from '../gl518sm';
import { pcf8591 } from '../pcf8591';

export const systemMonitors: readonly ChipDefinition[] = [gl518sm, pcf8591];
