import { coefficients, direct } from '../pmbus/hot-swap';
import { counts, Group, standard, type PmbusPart } from '../pmbus/part';

const MODULE_PAGE = 1;

export const SCALES = {
  vin: coefficients(1, 0, 1),
  vout: coefficients(1, 0, 1),
  iin: coefficients(1, 0, 3),
  iout: coefficients(1, 0, 2),
  power: coefficients(1, 0, 1),
  temperature: coefficients(1, 0, 0),
};

const onModule = { onPages: [MODULE_PAGE] };
const whileGood = { onlyWhile: 'page1.power-good' };

/** With a module that divides 384 V by 32. */
export const PLI1209BC_PART: PmbusPart = {
  pages: [{ kind: 'monitor' }, { kind: 'switch', voltageRatio: 1 / 32, amps: 20, ratedAmps: 68 }],
  commands: [
    ...standard([...Group.basics, 'PAGE']),
    ...standard(['CAPABILITY'], { page: 0, reset: 0x20 }),
    ...standard(['OPERATION', ...Group.vin, 'VIN_OV_FAULT_LIMIT', 'VIN_OV_WARN_LIMIT', 'READ_VOUT'], onModule),
    ...standard(['READ_IIN', 'IIN_OC_FAULT_LIMIT', 'IIN_OC_WARN_LIMIT', 'READ_PIN'], onModule),
    ...standard([...Group.iout, ...Group.ioutLimits, ...Group.temperature, ...Group.heatLimits], onModule),
    ...standard(['MFR_VIN_MIN', 'MFR_VIN_MAX', 'MFR_VOUT_MIN', 'MFR_VOUT_MAX', 'MFR_POUT_MAX'], onModule),
    ...standard(['READ_POUT'], { ...onModule, format: counts(1) }),
  ],
  formats: ({ measure, format }) => format ?? direct(SCALES[measure as keyof typeof SCALES]),
  unsupported: 'nack',
  inputVolts: 384,
  efficiency: 0.97,
  inputs: {
    vin: { shownAs: { label: 'vin2', tolerance: 0.1 } },
    'page1.vout': { shownAs: { label: 'vout2', tolerance: 0.1, ...whileGood } },
    'page1.temp1': { shownAs: { file: 'temp1_input', tolerance: 1, ...whileGood } },
  },
};
