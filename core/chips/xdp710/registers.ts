import { fittedOf } from '../../hardware/properties';
import type { Coefficients } from '../pmbus/formats';
import { coefficients, direct, protection, RESPONSE_UNIT_MS, SHUNT_PROPERTY, shuntedPage } from '../pmbus/hot-swap';
import type { Fitting } from '../pmbus/layout';
import { Group, manufacturer, standard, type PmbusPart } from '../pmbus/part';
import { fittedShuntOhms } from '../kit/inputs';
import { bitField, range } from '../../base/numbers';
import type { Lookup } from '../../hardware/registers';

export const Mfr = { REG_CFG: 0xd3, V_SNS_CFG: 0xd4, I_SNS_CFG: 0xd5, TELEMETRY_AVG: 0xe9, RESTART: 0xec } as const;

const steps = (first: number, step: number, last: number): number[] =>
  range((last - first) / step + 1).map((index) => first + index * step);

/** The shunts that REG_CFG can name. */
export const SHUNTS_MICRO_OHMS = [
  ...[200, 250, 300, 330, 400, 470, 500, 600, 670, 700, 750],
  ...steps(800, 100, 1200),
  1250,
  ...steps(1300, 100, 2800),
  ...steps(3000, 100, 5000),
  ...steps(5500, 500, 10_000),
];

const SENSE_RANGES_VOLTS = [0.0125, 0.025, 0.05, 0.1];
/** The bits of I_SNS_CFG apart from the range are at their reset values. */
const I_SNS_CFG_RESET = 0xb418;
const LOAD_HEADROOM = 1.6;

export const voltageRangeOf = (config: number): number => bitField(config, 0, 2);
export const senseRangeOf = (config: number): number => bitField(config, 6, 2);

/** In the widest voltage range and the finest current range, across 1 mΩ. */
export const SCALES = {
  vin: coefficients(4653, 0, -2),
  vout: coefficients(4653, 0, -2),
  iout: coefficients(23_165, 0, -2),
  power: coefficients(4211, 0, -2),
  temperature: coefficients(52, 14_321, -1),
};

const output = { effect: 'output' } as const;

const COMMANDS = [
  ...standard([...Group.basics, ...Group.vin, ...Group.iout, ...Group.temperature, ...Group.heatLimits]),
  ...standard(['OPERATION', 'READ_VOUT', 'READ_PIN', 'VIN_OV_WARN_LIMIT', 'VIN_UV_WARN_LIMIT', 'IOUT_OC_WARN_LIMIT']),
  manufacturer('REG_CFG', Mfr.REG_CFG, {
    ...output,
    storedOnly: true,
    fields: [{ name: 'RSNS', bit: 0, width: 6, choices: SHUNTS_MICRO_OHMS.map((microOhms) => `${microOhms} µΩ`) }],
  }),
  manufacturer('V_SNS_CFG', Mfr.V_SNS_CFG, {
    ...output,
    reset: 0x28,
    fields: [{ name: 'VTLM_RNG', bit: 0, width: 2, choices: ['88 V', '44 V', '22 V'] }],
  }),
  manufacturer('I_SNS_CFG', Mfr.I_SNS_CFG, {
    ...output,
    fields: [{ name: 'CS_RNG', bit: 6, width: 2, choices: SENSE_RANGES_VOLTS.map((volts) => `${volts * 1000} mV`) }],
  }),
  // The scripts of Yosemite 4, San Miguel and Ventura in openbmc/openbmc use these. Nothing public names the maker's bits.
  ...standard(['STATUS_VOUT', 'STATUS_MFR_SPECIFIC']),
  ...standard(['MFR_ID'], { access: 'read-only', effect: undefined }),
  manufacturer('STORE_MTP', 0xea, { bytes: 1, access: 'write-only', effect: 'non-volatile', storedOnly: true }),
  manufacturer('TELEMETRY_AVG', Mfr.TELEMETRY_AVG, { storedOnly: true }),
  manufacturer('RESTART', Mfr.RESTART, { ...output, bytes: 0, access: 'command' }),
];

function scaleOf(measure: keyof typeof SCALES, lookup: Lookup, shuntOhms: number): Coefficients | undefined {
  const [voltage, current] = [lookup(Mfr.V_SNS_CFG), lookup(Mfr.I_SNS_CFG)];
  if (voltage === undefined || current === undefined) return undefined;
  const volts = 2 ** voltageRangeOf(voltage);
  const amps = (shuntOhms * 1000) / 2 ** senseRangeOf(current);
  const gain = { vin: volts, vout: volts, iout: amps, power: volts * amps, temperature: 1 }[measure];
  return { ...SCALES[measure], m: SCALES[measure].m * gain };
}

/** It is programmed with the listed shunt that is nearest its own, and the finest current range that its load fits. */
export function xdp710Part(fitting: Fitting): PmbusPart {
  const shuntOhms = fittedShuntOhms(fittedOf(fitting), SHUNTS_MICRO_OHMS[0], SHUNT_PROPERTY);
  const errors = SHUNTS_MICRO_OHMS.map((microOhms) => Math.abs(microOhms - shuntOhms * 1e6));
  const neededVolts = (fitting.inputs?.iout ?? 0) * shuntOhms * LOAD_HEADROOM;
  const senseRange = SENSE_RANGES_VOLTS.slice(0, -1).filter((volts) => volts < neededVolts).length;
  return {
    pages: [shuntedPage('switch', shuntOhms, SENSE_RANGES_VOLTS[senseRange])],
    commands: COMMANDS,
    formats({ measure }, lookup) {
      const scale = scaleOf(measure as keyof typeof SCALES, lookup, shuntOhms);
      return scale && direct(scale, measure === 'power' ? 16 : 12);
    },
    wired: protection(
      [5.5, 80],
      (_nominal, lookup) => SENSE_RANGES_VOLTS[senseRangeOf(lookup(Mfr.I_SNS_CFG) ?? 0)] / shuntOhms,
    ),
    unsupported: 'nack',
    inputVolts: 48,
    responseUnitMs: RESPONSE_UNIT_MS,
    // The converter reaches beyond the current limit.
    inputs: { iout: { max: (Math.SQRT2 * SENSE_RANGES_VOLTS[senseRange]) / shuntOhms } },
    resets: {
      MFR_ID: 'IF\0',
      REG_CFG: errors.indexOf(Math.min(...errors)),
      I_SNS_CFG: I_SNS_CFG_RESET | (senseRange << 6),
    },
  };
}
