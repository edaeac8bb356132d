import { divideRounded } from '../../linux/arithmetic';
import { Code } from '../pmbus/codes';
import { pmbusDriver } from '../pmbus/driver/core';
import { Has, METERED_RAIL } from '../pmbus/driver/info';
import { COARSE_VIN, COARSE_VIN_LIMIT, DIRECT_MODE, WHOLE_MILLIVOLTS, WHOLE_UNITS } from '../pmbus/driver/mps';
import { alike, withExponent, wordHooks } from '../pmbus/driver/word-rules';
import { Group } from '../pmbus/part';

export const mp2993Driver = pmbusDriver({
  name: 'mp2993',

  *describe() {
    const pages = [METERED_RAIL, METERED_RAIL & ~(Has.VIN | Has.IIN | Has.PIN)];
    const formats = { vin: WHOLE_UNITS, vout: WHOLE_MILLIVOLTS, temperature: WHOLE_UNITS };
    return { info: { pages, formats }, own: null };
  },

  *identify({ client: { bus }, info }) {
    for (const page of info.pages.keys()) {
      yield* bus.writeByte(Code.PAGE, page);
      yield* bus.writeByte(Code.VOUT_MODE, DIRECT_MODE);
    }
  },

  ...wordHooks<null>(
    {
      ...alike(['READ_IIN', 'READ_PIN', 'READ_VOUT', 'READ_IOUT', 'READ_POUT', 'READ_TEMPERATURE_1']),
      READ_VIN: COARSE_VIN,
      ...alike(Group.vinLimits, COARSE_VIN_LIMIT),
      IIN_OC_WARN_LIMIT: { store: (word) => withExponent(word, 0) },
      ...alike(Group.ioutLimits, { store: (word) => withExponent(word, 1) }),
      ...alike(Group.heatLimits, { readPage: 0, writePage: 0 }),
      // Linux sends the second rail's limits to the first.
      ...alike(Group.voutFaultLimits, {
        show: (word) => divideRounded(word * 1000, 512),
        store: (millivolts) => divideRounded(millivolts * 512, 1000),
        writePage: 0,
      }),
    },
    'refused',
  ),
});
