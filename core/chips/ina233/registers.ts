import type { PmbusCommand } from '../pmbus/command';
import { shuntedPage, statusWith } from '../pmbus/hot-swap';
import type { Fitting } from '../pmbus/layout';
import { counts, manufacturer, standard, type PmbusPart } from '../pmbus/part';
import { AVERAGES } from '../ina2xx/registers';
import { fittedShuntOhms } from '../kit/inputs';
import { fittedOf, type PropertyReader } from '../../hardware/properties';
import { flags, scaled } from '../../hardware/registers';

export const Mfr = { ADC_CONFIG: 0xd0, READ_VSHUNT: 0xd1, CALIBRATION: 0xd4 } as const;

/** In STATUS_MFR_SPECIFIC and MFR_ALERT_MASK. */
export const Flag = { COMM_ERR: 0x10, POR_EVENT: 0x20, WARNINGS: 0x0f } as const;
/** In MFR_DEVICE_CONFIG. */
export const Config = { ALERT_ACTIVE_HIGH: 0x01, READ_CLEARS_ENERGY: 0x04 } as const;

export const SHUNT_PROPERTY = 'shunt-resistor';
export const DEFAULT_SHUNT_MICRO_OHMS = 2000;
export const RANGE_PROPERTY = 'ti,maximum-expected-current-microamp';
export const DEFAULT_RANGE_MICROAMPS = 32_768_000;
export const SHUNT_STEP_VOLTS = 2.5e-6;
/** A count of power is this many watts, for each ampere that a count of current is. */
export const WATTS_PER_AMP = 25;
export const CONVERSIONS_US = [140, 204, 332, 588, 1100, 2116, 4156, 8244];

const FULL_SCALE_VOLTS = 0x8000 * SHUNT_STEP_VOLTS;
/** The calibration at which a count of current is one of the shunt's voltage. */
const UNITY_CALIBRATION = 2048;

export const shuntOhmsOf = (fitted: PropertyReader): number =>
  fittedShuntOhms(fitted, DEFAULT_SHUNT_MICRO_OHMS, SHUNT_PROPERTY);

const FLAGS = flags(
  ...['CONVERSION_READY', 'ADC_OVERFLOW', 'POR_EVENT', 'COMMUNICATION'],
  ...['IN_OP_WARNING', 'IN_OC_WARNING', 'IN_OV_WARNING', 'IN_UV_WARNING'],
);
const fixed = { access: 'read-only', effect: undefined, identity: true } as const;
const conversionTimes = { width: 3, choices: CONVERSIONS_US.map((durationUs) => `${durationUs} µs`) };

/** It has one voltage, one current and one power, and gives each as both an input's and an output's. */
const COMMANDS: PmbusCommand[] = [
  ...standard(['CLEAR_FAULTS', 'RESTORE_DEFAULT_ALL', 'CAPABILITY', 'STATUS_BYTE', 'STATUS_WORD', 'STATUS_CML']),
  statusWith('STATUS_IOUT', 0x20),
  statusWith('STATUS_INPUT', 0x63),
  ...standard(['STATUS_MFR_SPECIFIC'], { fields: FLAGS }),
  ...standard(['READ_EIN'], { storedOnly: undefined }),
  ...standard(['READ_VIN', 'READ_VOUT'], { shows: 'vin', measure: 'vin' }),
  ...standard(['READ_IIN', 'READ_IOUT'], { shows: 'iout', measure: 'iout' }),
  ...standard(['READ_PIN', 'READ_POUT'], { shows: 'pin' }),
  ...standard(['IOUT_OC_WARN_LIMIT', 'VIN_OV_WARN_LIMIT'], { reset: 0x7ff8, writableBits: 0x7ff8 }),
  ...standard(['VIN_UV_WARN_LIMIT'], { reset: 0, writableBits: 0x7ff8 }),
  ...standard(['PIN_OP_WARN_LIMIT'], { reset: 0x7ff8 }),
  ...standard(['MFR_ID', 'MFR_MODEL'], fixed),
  ...standard(['MFR_REVISION'], { ...fixed, identity: undefined }),
  manufacturer('MFR_ADC_CONFIG', Mfr.ADC_CONFIG, {
    reset: 0x4127,
    writableBits: 0x0fff,
    fields: [
      { name: 'AVG', bit: 9, width: 3, choices: AVERAGES.map(String) },
      { name: 'VBUSCT', bit: 6, ...conversionTimes },
      { name: 'VSHCT', bit: 3, ...conversionTimes },
      { name: 'MODE', bit: 0, width: 3 },
    ],
  }),
  manufacturer('MFR_READ_VSHUNT', Mfr.READ_VSHUNT, {
    access: 'read-only',
    live: true,
    ...scaled('mV', 1000 * SHUNT_STEP_VOLTS, { bits: 16, signed: true }),
  }),
  manufacturer('MFR_ALERT_MASK', 0xd2, { bytes: 1, reset: 0xf0, fields: FLAGS }),
  manufacturer('MFR_CALIBRATION', Mfr.CALIBRATION, { reset: 1, writableBits: 0x7fff }),
  manufacturer('MFR_DEVICE_CONFIG', 0xd5, {
    bytes: 1,
    reset: 0x02,
    fields: [{ name: 'EIN_ACCUM', bit: 4, width: 2 }, ...flags('I2C_FILT', 'EIN_AUTOCLEAR', 'ALERT_LATCHES', 'APOL')],
  }),
  manufacturer('CLEAR_EIN', 0xd6, { bytes: 0, access: 'command' }),
  manufacturer('TI_MFR_ID', 0xe0, { ...fixed, reset: 0x5449 }),
  manufacturer('TI_MFR_MODEL', 0xe1, { ...fixed, reset: 0x3333 }),
  manufacturer('TI_MFR_REVISION', 0xe2, { access: 'read-only', reset: 0x4130 }),
];

export function ina233Part(fitting: Fitting): PmbusPart {
  const fitted = fittedOf(fitting);
  const shuntOhms = shuntOhmsOf(fitted);
  const rangeAmps = (fitted.number(RANGE_PROPERTY) || DEFAULT_RANGE_MICROAMPS) / 1e6;
  const mostAmps = Math.min(rangeAmps, FULL_SCALE_VOLTS / shuntOhms);
  const shownAs = { label: 'iout1', tolerance: rangeAmps / 0x8000 + SHUNT_STEP_VOLTS / shuntOhms };
  return {
    pages: [shuntedPage('monitor', shuntOhms, mostAmps * shuntOhms)],
    commands: COMMANDS,
    formats({ measure }, lookup) {
      if (measure === 'vin') return counts(800, 15);
      const countsPerAmp = (shuntOhms / SHUNT_STEP_VOLTS) * ((lookup(Mfr.CALIBRATION) ?? 0) / UNITY_CALIBRATION);
      if (countsPerAmp === 0) return undefined;
      return measure === 'power' ? counts(countsPerAmp / WATTS_PER_AMP, 16) : counts(countsPerAmp);
    },
    resets: { MFR_ID: 'TI', MFR_MODEL: 'INA233', MFR_REVISION: 'A0' },
    unsupported: 'nack',
    inputs: { vin: { max: 36 }, iout: { min: -mostAmps, max: mostAmps, shownAs } },
  };
}
