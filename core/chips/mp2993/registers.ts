import { inLowBits, railCommands } from '../pmbus/mps';
import { counts, Group, SHARED, standard, type PmbusPart } from '../pmbus/part';

export const MP2993_PART: PmbusPart = {
  pages: [
    { kind: 'regulator', volts: 0.85, ratedAmps: 100 },
    { kind: 'regulator', volts: 0.8, ratedAmps: 40 },
  ],
  commands: [
    ...railCommands([0, 1]),
    ...standard(['VOUT_MODE'], { access: 'read-write', reset: 0x17 }),
    ...inLowBits(['READ_VIN'], 32, 10, SHARED),
    ...inLowBits(Group.vinLimits, 8, 8, SHARED),
    ...standard(['READ_IIN', 'READ_PIN', ...Group.heatLimits], SHARED),
    ...standard(['IIN_OC_WARN_LIMIT'], { ...SHARED, format: { kind: 'linear11', exponent: 0 } }),
    ...standard(Group.ioutLimits, { format: { kind: 'linear11', exponent: 1 } }),
    ...standard(Group.voutFaultLimits, { format: counts(512, 16) }),
  ],
  formats: { vout: counts(1000), temperature: counts(1) },
  unsupported: 'nack',
  // Linux rounds it to whole volts.
  inputs: { vin: { shownAs: { label: 'vin', tolerance: 0.52 } } },
};
