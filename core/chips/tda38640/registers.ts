import { fittedOf } from '../../hardware/properties';
import type { Fitting } from '../pmbus/layout';
import { Group, manufacturer, standard, type PmbusPart } from '../pmbus/part';

/** The address, in its configuration memory, of the word that tells SVID mode from PMBus mode. */
export const MODE_ADDRESS = 0x0044;
const SVID_MODE = 0x8000;

/** In SVID mode only the EN pin turns it on, and only the pin's polarity can be changed. */
const PIN_ALONE = { reset: 0x17, writableBits: 0x02 };

export function tda38640Part(fitting: Fitting): PmbusPart {
  const isSvid = fittedOf(fitting).flag('svid');
  return {
    pages: [{ kind: 'regulator', volts: 1, ratedAmps: 40 }],
    commands: [
      ...standard([...Group.basics, 'OPERATION', 'WRITE_PROTECT', 'READ_IIN', 'READ_PIN', 'READ_POUT']),
      ...standard(['ON_OFF_CONFIG'], isSvid ? PIN_ALONE : {}),
      ...standard([...Group.vin, ...Group.vinOnOff, 'VIN_OV_FAULT_LIMIT', 'VIN_OV_FAULT_RESPONSE']),
      ...standard([...Group.vout, ...Group.setPoint, ...Group.voutResponses]),
      ...standard(['VOUT_OV_FAULT_LIMIT', 'VOUT_UV_FAULT_LIMIT', 'TON_DELAY', 'TON_RISE', 'TOFF_DELAY', 'TOFF_FALL']),
      ...standard([...Group.iout, 'IOUT_OC_FAULT_LIMIT', 'IOUT_OC_FAULT_RESPONSE']),
      ...standard([...Group.temperature, ...Group.heatLimits, 'OT_FAULT_RESPONSE']),
      manufacturer('MFR_READ', 0xd0, { access: 'read-only', processCall: true, reset: isSvid ? SVID_MODE : 0 }),
    ],
    resets: { VOUT_MODE: 0x18 },
    unsupported: 'nack',
  };
}
