import { adm1266 } from '../adm1266';
import type { ChipDefinition } from '../definition';
import { ds1200 } from '../ds1200';
import { ltc2978Family } from '../ltc2978';
import { max34440Family } from '../max34440';
import { mp2975Family } from '../mp2975';
import { genericPmbusFamily } from '../pmbus';
import { tps53679Family } from '../tps53679';

export const pmbusRegulators: readonly ChipDefinition[] = [
  ...genericPmbusFamily,
  adm1266,
  ds1200,
  ...ltc2978Family,
  ...max34440Family,
  ...mp2975Family,
  ...tps53679Family,
];
