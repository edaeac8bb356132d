import { fittedOf } from '../../hardware/properties';
import { Code } from '../pmbus/codes';
import type { Measure, PmbusCommand } from '../pmbus/command';
import { Response } from '../pmbus/defaults';
import type { NumberFormat } from '../pmbus/formats';
import {
  acrossShunt,
  coefficients,
  direct,
  LIMIT_THEN_TRIP,
  protection,
  RESPONSE_UNIT_MS,
  SHUNT_PROPERTY,
  shuntedPage,
  statusWith,
} from '../pmbus/hot-swap';
import type { Fitting } from '../pmbus/layout';
import { Group, history, manufacturer, standard, type PmbusPart, type Wired } from '../pmbus/part';
import type { Signal, Watch } from '../pmbus/signals';
import { InputStatus, meaning } from '../pmbus/status';
import { bitField, fromLowFirst } from '../../base/numbers';
import { fittedShuntOhms } from '../kit/inputs';
import { flags, type Lookup } from '../../hardware/registers';
import type { CurrentRange, Variant } from './variants';

export const Mfr = {
  READ_VAUX: 0xd0,
  MFR_READ_IIN: 0xd1,
  MFR_READ_PIN: 0xd2,
  MFR_IIN_OC_WARN_LIMIT: 0xd3,
  MFR_PIN_OP_WARN_LIMIT: 0xd4,
  READ_PIN_PEAK: 0xd5,
  CLEAR_PIN_PEAK: 0xd6,
  GATE_MASK: 0xd7,
  ALERT_MASK: 0xd8,
  DEVICE_SETUP: 0xd9,
  BLOCK_READ: 0xda,
  SAMPLES_FOR_AVG: 0xdb,
  READ_AVG_VIN: 0xdc,
  READ_AVG_VOUT: 0xdd,
  READ_AVG_IIN: 0xde,
  READ_AVG_PIN: 0xdf,
  BLACK_BOX_READ: 0xe0,
  READ_DIAGNOSTIC_WORD: 0xe1,
  AVG_BLOCK_READ: 0xe2,
  VAUX_OV_WARN_LIMIT: 0xe3,
  VAUX_UV_WARN_LIMIT: 0xe4,
} as const;

export const DEFAULT_SHUNT_MICRO_OHMS = 1000;
export const RANGE_BIT = 4;
export const LARGEST_CODE = 0x0fff;
export const MOST_SAMPLES_EXPONENT = 12;
export const VauxStatus = { OVER: 0x02, UNDER: 0x01 } as const;

/** Until this bit of DEVICE_SETUP is set, the CL pin picks the current range. */
const RANGE_BY_REGISTER = 0x04;
const STRAP_PROPERTY = 'current-limit-pin';
/** By DEVICE_SETUP's retry field. The engine counts at most six, and 7 is for ever. */
const RETRIES = [0, 0, 1, 2, 4, 6, 6, 7];

const HIGHEST = { reset: LARGEST_CODE, writableBits: LARGEST_CODE };
const LOWEST = { reset: 0, writableBits: LARGEST_CODE };
export const READ_ONLY = { access: 'read-only', effect: undefined } as const;

const FAULT_FLAGS = ['VIN_UV_FAULT', 'VIN_OV_FAULT', 'IIN_OC_FAULT', 'OT_FAULT'];
const WARNING_FLAGS = ['VOUT_UV_WARN', 'IIN_WARN', 'VIN_UV_WARN', 'VIN_OV_WARN', 'POWER_GOOD_N', 'OT_WARN'];

const DIAGNOSTIC_FIELDS = meaning(
  flags(...WARNING_FLAGS, 'LATCHED_OFF', 'FET_SHORTED', 'PRESET', 'OFF', ...FAULT_FLAGS, 'CML', 'BREAKER'),
  { FET_SHORTED: 'BAD_FET', BREAKER: 'BREAKER' },
);

function row(name: keyof typeof Mfr, changes: Partial<PmbusCommand>): PmbusCommand {
  return manufacturer(name, Mfr[name], changes);
}

function reading(name: keyof typeof Mfr, changes: Partial<PmbusCommand>): PmbusCommand {
  return row(name, { ...READ_ONLY, live: true, ...changes });
}

function average(name: keyof typeof Mfr, signal: Signal, measure: Measure): PmbusCommand {
  return history(name, Mfr[name], 'average', signal, { ...READ_ONLY, measure });
}

const COMMON_COMMANDS = [
  ...standard(['CLEAR_FAULTS', 'CAPABILITY', 'READ_VIN']),
  ...standard(['STATUS_BYTE', 'STATUS_WORD', 'STATUS_TEMPERATURE', 'STATUS_CML'], READ_ONLY),
  statusWith('STATUS_INPUT', 0xf7, READ_ONLY),
  ...standard(Group.identity, { ...READ_ONLY, identity: true }),
  ...standard(['VIN_OV_WARN_LIMIT'], HIGHEST),
  ...standard(['VIN_UV_WARN_LIMIT'], LOWEST),
  ...standard(Group.heatLimits, { writableBits: LARGEST_CODE }),
  // The current that goes in is the load's.
  reading('MFR_READ_IIN', { shows: 'iout', measure: 'iin' }),
  reading('MFR_READ_PIN', { shows: 'pin', measure: 'power' }),
  row('MFR_IIN_OC_WARN_LIMIT', { measure: 'iin', ...HIGHEST }),
  row('MFR_PIN_OP_WARN_LIMIT', { measure: 'power', ...HIGHEST }),
  history('READ_PIN_PEAK', Mfr.READ_PIN_PEAK, 'highest', 'pin', READ_ONLY),
  row('CLEAR_PIN_PEAK', { bytes: 0, access: 'command' }),
  row('ALERT_MASK', {
    reset: 0x0800,
    fields: flags(...WARNING_FLAGS, null, 'PIN_OP_WARN', null, 'FET_SHORTED', ...FAULT_FLAGS, 'CML', 'BREAKER'),
  }),
  row('SAMPLES_FOR_AVG', { bytes: 1, writableBits: 0x0f }),
  average('READ_AVG_VIN', 'vin', 'vin'),
  average('READ_AVG_IIN', 'iout', 'iin'),
  average('READ_AVG_PIN', 'pin', 'power'),
  reading('READ_DIAGNOSTIC_WORD', { fields: DIAGNOSTIC_FIELDS }),
  ...(['BLOCK_READ', 'BLACK_BOX_READ', 'AVG_BLOCK_READ'] as const).map((name) =>
    reading(name, { bytes: 'block', fields: DIAGNOSTIC_FIELDS, flagsIn: (bytes) => fromLowFirst(bytes.slice(0, 2)) }),
  ),
];

const SWITCH_COMMANDS = [
  ...standard(['OPERATION'], { writableBits: 0x80 }),
  ...standard(['READ_VOUT']),
  ...standard(['VOUT_UV_WARN_LIMIT'], LOWEST),
  statusWith('STATUS_VOUT', 0x20, READ_ONLY),
  ...standard(['STATUS_MFR_SPECIFIC'], { ...READ_ONLY, fields: [{ name: 'DEFAULTS_LOADED', bit: 4 }] }),
  average('READ_AVG_VOUT', 'vout', 'vout'),
  row('GATE_MASK', { bytes: 1, effect: 'output', fields: flags(...FAULT_FLAGS, 'BREAKER', null) }),
  row('DEVICE_SETUP', {
    bytes: 1,
    effect: 'output',
    fields: [
      { name: 'RETRIES', bit: 5, width: 3, choices: ['by pin', '0', '1', '2', '4', '8', '16', 'unlimited'] },
      { name: 'CURRENT_LIMIT', bit: RANGE_BIT },
      { name: 'BREAKER_RATIO', bit: 3, choices: ['low', 'high'] },
      { name: 'CURRENT_LIMIT_SOURCE', bit: 2, choices: ['CL pin', 'this register'] },
    ],
  }),
];

function monitorCommands(vaux: NumberFormat): PmbusCommand[] {
  return [
    ...standard(['STATUS_MFR_SPECIFIC'], {
      ...READ_ONLY,
      fields: flags('DEFAULTS_LOADED', null, null, 'VAUX_OV_WARN', 'VAUX_UV_WARN'),
    }),
    history('READ_AVG_VAUX', Mfr.READ_AVG_VOUT, 'average', 'vmon', { ...READ_ONLY, format: vaux }),
    row('DEVICE_SETUP', { bytes: 1, fields: [{ name: 'GAIN', bit: RANGE_BIT, choices: ['30 mV', '60 mV'] }] }),
    row('VAUX_OV_WARN_LIMIT', { measure: 'vin', format: vaux, ...HIGHEST }),
    row('VAUX_UV_WARN_LIMIT', { measure: 'vin', format: vaux, ...LOWEST }),
  ];
}

function commandsOf(variant: Variant): PmbusCommand[] {
  const vaux = direct(coefficients(1 / variant.vauxStepVolts, 0, 0), 12);
  return [
    ...COMMON_COMMANDS,
    ...standard(['READ_TEMPERATURE_1'], { format: direct(variant.temperature) }),
    reading('READ_VAUX', { shows: 'vmon', measure: 'vin', format: vaux }),
    ...(variant.onlyMonitors ? monitorCommands(vaux) : SWITCH_COMMANDS),
    ...(variant.hasStandardReadings ? standard(['READ_IIN', 'READ_PIN']) : []),
  ];
}

function above(limit: string, signal: Signal, status: number, mask: number, response?: string): Watch {
  return { limit, signals: [signal], side: 'above', status, mask, response };
}

const WATCHES: Watch[] = [
  above('MFR_IIN_OC_WARN_LIMIT', 'iout', Code.STATUS_INPUT, InputStatus.IIN_OC_WARNING),
  above('MFR_PIN_OP_WARN_LIMIT', 'pin', Code.STATUS_INPUT, InputStatus.PIN_OP_WARNING),
  above('IOUT_OC_FAULT_LIMIT', 'iout', Code.STATUS_INPUT, InputStatus.IIN_OC_FAULT, 'IOUT_OC_FAULT_RESPONSE'),
  above('VAUX_OV_WARN_LIMIT', 'vmon', Code.STATUS_MFR_SPECIFIC, VauxStatus.OVER),
  { ...above('VAUX_UV_WARN_LIMIT', 'vmon', Code.STATUS_MFR_SPECIFIC, VauxStatus.UNDER), side: 'below' },
];

/** A fault that GATE_MASK masks is still reported, but leaves the gate on. */
function gateResponses(): Wired {
  const unlessMasked =
    (bit: number, response: (lookup: Lookup) => number): Wired[string] =>
    (_, lookup) =>
      bitField(lookup(Mfr.GATE_MASK) ?? 0, bit) ? Response.CARRY_ON : response(lookup);
  const retries = (lookup: Lookup): number => RETRIES[bitField(lookup(Mfr.DEVICE_SETUP) ?? 0, 5, 3)];
  return {
    VIN_UV_FAULT_RESPONSE: unlessMasked(5, () => Response.OFF_WHILE_FAULT),
    VIN_OV_FAULT_RESPONSE: unlessMasked(4, () => Response.OFF_WHILE_FAULT),
    IOUT_OC_FAULT_RESPONSE: unlessMasked(3, (lookup) => LIMIT_THEN_TRIP | (retries(lookup) << 3)),
    OT_FAULT_RESPONSE: unlessMasked(2, () => Response.OFF_WHILE_FAULT),
  };
}

export function lm25066Part(variant: Variant, fitting: Fitting): PmbusPart {
  const fitted = fittedOf(fitting);
  const shuntOhms = fittedShuntOhms(fitted, DEFAULT_SHUNT_MICRO_OHMS, SHUNT_PROPERTY);
  const rangeAt = (setup: number): CurrentRange => {
    const byRegister = variant.onlyMonitors || setup & RANGE_BY_REGISTER;
    return variant.ranges[byRegister ? bitField(setup, RANGE_BIT) : Number(fitted.flag(STRAP_PROPERTY))];
  };
  const limitAmps: Wired[string] = (_, lookup) => rangeAt(lookup(Mfr.DEVICE_SETUP) ?? 0).senseVolts / shuntOhms;
  const { senseVolts, iin } = rangeAt(fitted.number('DEVICE_SETUP') ?? 0);
  const stepAmps = 10 ** -iin.R / acrossShunt(iin, shuntOhms).m;
  return {
    pages: [shuntedPage(variant.onlyMonitors ? 'monitor' : 'switch', shuntOhms, senseVolts)],
    commands: commandsOf(variant),
    formats({ format, measure }, lookup) {
      if (format) return format;
      if (measure === 'vin' || measure === 'vout' || measure === 'temperature') return direct(variant[measure], 12);
      const setup = lookup(Mfr.DEVICE_SETUP);
      if (setup === undefined || (measure !== 'iin' && measure !== 'power')) return undefined;
      return direct(acrossShunt(rangeAt(setup)[measure], shuntOhms), 12);
    },
    watches: WATCHES,
    wired: variant.onlyMonitors ? {} : { ...protection(variant.supplyVolts, limitAmps), ...gateResponses() },
    unsupported: 'nack',
    inputVolts: variant.inputVolts,
    responseUnitMs: RESPONSE_UNIT_MS,
    resets: { ...variant.identity, MFR_REVISION: 'AA', OT_FAULT_LIMIT: 150, OT_WARN_LIMIT: 125 },
    inputs: {
      // Linux adds VIN's offset to it, so its file is not the pin's voltage.
      vmon: { shownAs: undefined },
      iout: { shownAs: { label: 'iin', tolerance: stepAmps, onlyWhile: variant.onlyMonitors ? undefined : 'output' } },
    },
  };
}
