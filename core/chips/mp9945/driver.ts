import { divideRounded } from '../../linux/arithmetic';
import { Code } from '../pmbus/codes';
import { pmbusDriver } from '../pmbus/driver/core';
import { METERED_RAIL } from '../pmbus/driver/info';
import { claimDirectMode, readSetting, WHOLE_MILLIVOLTS } from '../pmbus/driver/mps';
import { alike, wordHooks } from '../pmbus/driver/word-rules';
import { errno } from '../../base/errno';
import { Group } from '../pmbus/part';
import { CONFIG_PAGE, Mfr, offsetStepsOf, stepMillivoltsOf, VoutMode } from './registers';

interface Own {
  voutMode: number;
  stepMillivolts: number;
  offsetSteps: number;
}

function vidMillivolts(code: number, { stepMillivolts, offsetSteps }: Own): number {
  return code === 0 ? 0 : (code + offsetSteps) * stepMillivolts;
}

function outputMillivolts(count: number, own: Own): number {
  if (own.voutMode === VoutMode.VID) return vidMillivolts(count, own);
  return own.voutMode === VoutMode.LINEAR ? divideRounded(count * 1000, 512) : count;
}

/** Only reads are converted: a limit on the output voltage is written in millivolts, which the chip takes for counts. */
const conversions = wordHooks<Own>(
  {
    READ_VOUT: { show: (word, own) => outputMillivolts(word & 0xfff, own) },
    VOUT_UV_WARN_LIMIT: { show: (word, own) => vidMillivolts(word & 0x3ff, own) },
    ...alike(Group.voutFaultLimits, { show: (word) => divideRounded((word & 0xfff) * 195, 100) }),
  },
  'standard',
);

/** The core selects no page on a chip with one rail, so this driver selects page 0 before every read. */
export const mp9945Driver = pmbusDriver<Own>({
  name: 'mp9945',

  *describe({ bus }) {
    yield* bus.writeByte(Code.PAGE, 0);
    const own = { voutMode: 0, stepMillivolts: 0, offsetSteps: 0 };
    const quirks = { hooksWriteProtect: true };
    return { info: { pages: [METERED_RAIL], formats: { vout: WHOLE_MILLIVOLTS }, quirks }, own };
  },

  *identify(chip) {
    const { own } = chip;
    const { bus } = chip.client;
    own.voutMode = yield* bus.readByte(Code.VOUT_MODE);
    if (!Object.values<number>(VoutMode).includes(own.voutMode)) throw errno('ENODEV');
    own.stepMillivolts = stepMillivoltsOf(yield* readSetting(chip, CONFIG_PAGE, Mfr.VR_MULTI_CONFIG_R1));
    own.offsetSteps = offsetStepsOf(yield* bus.readWord(Mfr.SVID_CFG_R1));
    yield* bus.writeByte(Code.PAGE, 0);
  },

  *readByte(chip, page, command) {
    yield* chip.client.bus.writeByte(Code.PAGE, 0);
    return yield* claimDirectMode(chip, page, command);
  },

  *readWord(chip, page, command, phase) {
    yield* chip.client.bus.writeByte(Code.PAGE, 0);
    return yield* conversions.readWord(chip, page, command, phase);
  },
});
