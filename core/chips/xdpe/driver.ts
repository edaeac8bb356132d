import { divideRounded } from '../../linux/arithmetic';
import type { Attribute } from '../../linux/attribute';
import { integerParser } from '../../linux/parse-number';
import { Code } from '../pmbus/codes';
import type { PmbusChip } from '../pmbus/driver/chip';
import { wordToFile } from '../pmbus/driver/conversions';
import { pmbusDriver } from '../pmbus/driver/core';
import { Has, METERED_RAIL, Watched } from '../pmbus/driver/info';
import type { VidTable } from '../pmbus/formats';
import { errno } from '../../base/errno';
import { powerOfTwo, signed } from '../../base/numbers';
import { attempt, orElse, type Task } from '../../base/task';
import { Group } from '../pmbus/part';
import { VID_TABLES } from './registers';

const [LINEAR, VID] = [0, 1];

/** The millivolts of code 1, and of each further code. */
const RISING_TABLES: Partial<Record<VidTable, readonly [first: number, step: number]>> = {
  vr12: [250, 5],
  vr13: [500, 10],
  imvp9: [200, 10],
};

/** Code 0 for a voltage that the table lacks. */
function vidCodeOf(millivolts: number, table: VidTable): number {
  const rising = RISING_TABLES[table];
  if (rising) return millivolts < rising[0] ? 0 : 1 + divideRounded(millivolts - rising[0], rising[1]);
  return millivolts < 200 || millivolts > 1550 ? 0 : divideRounded((1550 - millivolts) * 100, 625);
}

export const xdpe122Driver = pmbusDriver({
  name: 'xdpe12284',

  *describe() {
    return { info: { pages: [METERED_RAIL, METERED_RAIL], formats: {} }, own: null };
  },

  *identify({ info, link }) {
    const mode = yield* orElse(link.readByte(0, Code.VOUT_MODE), 0xff);
    if (mode >> 5 === LINEAR) return;
    if (mode >> 5 === VID) info.formats.vout = 'vid';
    else if (mode !== 0xff) throw errno('ENODEV');
    info.vidTables = [];
    for (const page of info.pages.keys()) {
      const table = VID_TABLES[(yield* link.readByte(page, Code.VOUT_MODE)) & 0x1f];
      if (!table) throw errno('EINVAL');
      info.vidTables.push(table);
    }
  },

  /** Only reads are converted. A limit that is written reaches the chip as a VID code, which it takes for volts. */
  *readWord(chip, page, command, phase) {
    const isLimit = Group.voutFaultLimits.some((name) => Code[name] === command);
    if (!isLimit || chip.info.formats.vout !== 'vid') return undefined;
    const word = yield* chip.link.readWord(page, command as number, phase);
    const scaling = chip.scaling('vin', page);
    return vidCodeOf(wordToFile(word, scaling), scaling.vidTable);
  },
});

export const xdpe152Driver = pmbusDriver({
  name: 'xdpe152c4',

  *describe() {
    return { info: { pages: [METERED_RAIL | Has.TEMP2, METERED_RAIL & ~Watched.TEMP1], formats: {} }, own: null };
  },
});

/** Reads the output voltage, and writes its set point, in millivolts. */
function voutValue({ link }: PmbusChip, page: number): Attribute {
  const readMode = (): Task<number> => link.readByte(page, Code.VOUT_MODE);
  return {
    *read() {
      const word = yield* link.readWord(page, Code.READ_VOUT);
      return Math.floor(word * 1000 * powerOfTwo(signed(yield* readMode(), 5)));
    },
    *write(millivolts) {
      const mode = yield* readMode();
      if (mode >> 5 !== LINEAR) throw errno('ENODEV');
      const word = divideRounded(Math.floor(millivolts / powerOfTwo(signed(mode, 5))), 1000);
      yield* link.writeWord(page, Code.VOUT_COMMAND, word & 0xffff);
    },
    parse: integerParser(32, true),
  };
}

export const xdpe132Driver = pmbusDriver({
  name: 'xdpe132g5c',

  *describe({ bus }) {
    // A real part may have every page selected.
    yield* attempt(bus.writeByte(Code.PAGE, 0));
    return { info: { pages: [METERED_RAIL, METERED_RAIL], formats: {} }, own: null };
  },

  extraFiles: (chip) => ({ vout0_value: voutValue(chip, 0), vout1_value: voutValue(chip, 1) }),
});
