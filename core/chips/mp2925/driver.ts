import { divideRounded } from '../../linux/arithmetic';
import { Code } from '../pmbus/codes';
import type { PmbusChip } from '../pmbus/driver/chip';
import { pmbusDriver } from '../pmbus/driver/core';
import { Has, METERED_RAIL } from '../pmbus/driver/info';
import { claimDirectMode, readSetting, WHOLE_MILLIVOLTS } from '../pmbus/driver/mps';
import { alike, intoBits, withExponent, wordHooks } from '../pmbus/driver/word-rules';
import { Group } from '../pmbus/part';
import { bitField, signed } from '../../base/numbers';
import type { Task } from '../../base/task';
import * as reg from './registers';

/** A count of READ_VOUT, in 512ths of a millivolt, and the counts that are added to it. */
interface Scale {
  step: number;
  offset: number;
}

const MILLIVOLT = 512;
const LINEAR_MODE_BIT = 4;

function* scaleOf(chip: PmbusChip<Scale[]>, rail: number): Task<Scale> {
  const { bus } = chip.client;
  yield* bus.writeByte(Code.PAGE, rail);
  const mode = yield* bus.readByte(Code.VOUT_MODE);
  // In the linear mode Linux works out volts, and shows them as millivolts.
  if (!bitField(mode, reg.VID_MODE_BIT)) return { step: bitField(mode, LINEAR_MODE_BIT) ? 1 : MILLIVOLT, offset: 0 };
  const config = yield* readSetting(chip, reg.CONFIG_PAGES[rail], reg.MFR_VR_MULTI_CONFIG);
  return { step: reg.stepMillivoltsOf(config) * MILLIVOLT, offset: reg.VID_OFFSET_STEPS };
}

export const mp2925Driver = pmbusDriver<Scale[]>({
  name: 'mp2925',

  *describe() {
    const pages = [METERED_RAIL & ~Has.IIN, METERED_RAIL & ~Has.VIN];
    return { info: { pages, formats: { vout: WHOLE_MILLIVOLTS } }, own: [] };
  },

  *identify(chip) {
    for (const rail of chip.info.pages.keys()) chip.own.push(yield* scaleOf(chip, rail));
  },

  readByte: claimDirectMode,

  ...wordHooks<Scale[]>(
    {
      ...alike(['STATUS_WORD', 'READ_VIN', 'READ_IIN', 'READ_PIN', 'READ_IOUT', 'READ_POUT', 'READ_TEMPERATURE_1']),
      READ_VOUT: {
        show: (word, scales, page) =>
          divideRounded(((word & 0xfff) + scales[page].offset) * scales[page].step, MILLIVOLT),
      },
      ...alike(Group.voutFaultLimits, {
        show: (word) => divideRounded((word & 0xfff) * 195, 100),
        merge: intoBits(0xfff, (millivolts) => divideRounded(millivolts * 100, 195)),
      }),
      ...alike(Group.vinLimits, { store: (word) => withExponent(word, reg.VIN_LIMIT_EXPONENT) }),
      ...alike(Group.heatLimits, { store: (word) => withExponent(word, 0) }),
      ...alike(Group.ioutLimits, { merge: (word, held) => withExponent(word, signed(held >> 11, 5)) }),
    },
    'refused',
  ),
});
