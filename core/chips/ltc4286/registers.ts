import { fittedOf } from '../../hardware/properties';
import {
  coefficients,
  direct,
  protection,
  RESPONSE_UNIT_MS,
  SHUNT_PROPERTY,
  shuntedPage,
  statusWith,
} from '../pmbus/hot-swap';
import type { Coefficients } from '../pmbus/formats';
import type { Fitting } from '../pmbus/layout';
import { Group, manufacturer, standard, type PmbusPart } from '../pmbus/part';
import { fittedShuntOhms } from '../kit/inputs';

export const NAMES = ['ltc4286', 'ltc4287'];
export const MFR_CONFIG1 = 0xf2;
export const HIGH_RANGE = 0x02;
export const LOW_RANGE_PROPERTY = 'adi,vrange-low-enable';
export const DEFAULT_SHUNT_MICRO_OHMS = 300;

const LIMIT_SENSE_VOLTS = 0.02;

type Scales = Record<'vin' | 'vout' | 'iout' | 'power' | 'temperature', Coefficients>;

/** Full scale is 102.4 V or 25.6 V, and 32 mV across the shunt. Temperatures are in kelvins. */
export function scalesOf(isHighRange: boolean, shuntMicroOhms: number): Scales {
  const gain = isHighRange ? 1 : 4;
  return {
    vin: coefficients(32 * gain, 0, 1),
    vout: coefficients(32 * gain, 0, 1),
    iout: coefficients(1024 * shuntMicroOhms, 0, -3),
    power: coefficients(gain * shuntMicroOhms, 0, -2),
    temperature: coefficients(1, 273, 0),
  };
}

const COMMANDS = [
  ...standard([...Group.basics, ...Group.iout, ...Group.temperature, ...Group.heatLimits, 'UT_WARN_LIMIT']),
  ...standard(['OPERATION', 'READ_VIN', 'READ_VOUT', 'READ_PIN', 'STATUS_VOUT']),
  ...standard(['VIN_OV_WARN_LIMIT', 'VOUT_OV_WARN_LIMIT', 'IOUT_OC_WARN_LIMIT', 'PIN_OP_WARN_LIMIT'], {
    reset: 0x7fff,
  }),
  ...standard(['VIN_UV_WARN_LIMIT', 'VOUT_UV_WARN_LIMIT'], { reset: 0 }),
  ...standard(['MFR_ID', 'MFR_MODEL'], { access: 'read-only', effect: undefined, identity: true }),
  statusWith('STATUS_INPUT', 0xf1),
  manufacturer('MFR_CONFIG1', MFR_CONFIG1, {
    effect: 'output',
    fields: [{ name: 'VRANGE_SELECT', bit: 1, choices: ['25.6 V', '102.4 V'] }],
  }),
];

export function ltc4286Part(name: string, fitting: Fitting): PmbusPart {
  const fitted = fittedOf(fitting);
  const shuntOhms = fittedShuntOhms(fitted, DEFAULT_SHUNT_MICRO_OHMS, SHUNT_PROPERTY);
  return {
    pages: [shuntedPage('switch', shuntOhms, LIMIT_SENSE_VOLTS)],
    commands: COMMANDS,
    formats({ measure }, lookup) {
      const config = lookup(MFR_CONFIG1);
      if (config === undefined) return undefined;
      return direct(scalesOf(Boolean(config & HIGH_RANGE), shuntOhms * 1e6)[measure as keyof Scales]);
    },
    wired: protection([8.5, 80], LIMIT_SENSE_VOLTS / shuntOhms),
    unsupported: 'nack',
    inputVolts: fitted.flag(LOW_RANGE_PROPERTY) ? 12 : 48,
    responseUnitMs: RESPONSE_UNIT_MS,
    resets: { MFR_ID: 'LTC', MFR_MODEL: name.toUpperCase(), MFR_CONFIG1: HIGH_RANGE },
  };
}
