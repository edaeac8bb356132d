import { vidFormatRule, type PmbusCommand } from '../pmbus/command';
import { MOST_FINE_VOLTS } from '../pmbus/defaults';
import { LINEAR11, type VidTable } from '../pmbus/formats';
import { Group, standard, type PmbusPart } from '../pmbus/part';

/** By the low five bits of VOUT_MODE. */
export const VID_TABLES: Readonly<Record<number, VidTable>> = { 1: 'vr12', 2: 'vr13', 3: 'imvp9', 16: 'amd625mv' };

const LINEAR_MODE = 0x17;

const COMMON = [
  ...standard([...Group.basics, ...Group.onOff, 'PAGE', 'WRITE_PROTECT']),
  ...standard([...Group.vin, 'VIN_OV_FAULT_LIMIT', 'READ_IIN', 'IIN_OC_WARN_LIMIT', 'READ_PIN', 'READ_POUT']),
  ...standard([...Group.vout, ...Group.setPoint, ...Group.iout, ...Group.ioutLimits, 'STATUS_TEMPERATURE']),
];
const HEAT = ['READ_TEMPERATURE_1', ...Group.heatLimits] as const;

function dualLoop(commands: PmbusCommand[], changes: Partial<PmbusPart> = {}): PmbusPart {
  return {
    pages: [
      { kind: 'regulator', volts: 1.2, ratedAmps: 200 },
      { kind: 'regulator', volts: 1.05, ratedAmps: 40 },
    ],
    commands: [...COMMON, ...commands],
    resets: { VOUT_MODE: LINEAR_MODE },
    metersEachRail: true,
    unsupported: 'nack',
    ...changes,
  };
}

export function linearPart(): PmbusPart {
  return dualLoop(standard([...HEAT, ...Group.voutFaultLimits, 'VIN_UV_FAULT_LIMIT']));
}

/** Its output voltage is a VID code, but the two limits on it are LINEAR11. */
export function vidPart(deviceId?: readonly number[]): PmbusPart {
  const commands = [
    ...standard([...HEAT, 'VIN_UV_FAULT_LIMIT']),
    ...standard(Group.voutFaultLimits, { format: LINEAR11 }),
    ...(deviceId ? standard(['IC_DEVICE_ID'], { identity: true }) : []),
  ];
  return dualLoop(commands, {
    formats: vidFormatRule((mode) => VID_TABLES[mode & 0x1f]),
    resets: { VOUT_MODE: ({ vout }) => (vout > MOST_FINE_VOLTS ? 0x22 : 0x21), IC_DEVICE_ID: deviceId ?? [] },
  });
}

export function xdpe152Part(): PmbusPart {
  return dualLoop([
    ...standard([...HEAT, 'READ_TEMPERATURE_2'], { onPages: [0] }),
    ...standard([...Group.voutLimits, 'VIN_OV_WARN_LIMIT', 'VIN_UV_WARN_LIMIT', 'IIN_OC_FAULT_LIMIT']),
    ...standard(['IOUT_UC_FAULT_LIMIT', 'PIN_OP_WARN_LIMIT', 'POUT_OP_WARN_LIMIT']),
    ...standard(['MFR_VOUT_MIN', 'MFR_VOUT_MAX', 'MFR_IOUT_MAX', 'MFR_PIN_MAX', 'MFR_POUT_MAX']),
  ]);
}
