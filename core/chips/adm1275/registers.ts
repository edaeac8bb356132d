import { fittedOf } from '../../hardware/properties';
import { Code } from '../pmbus/codes';
import type { FormatRule, PmbusCommand } from '../pmbus/command';
import { Response } from '../pmbus/defaults';
import {
  acrossShunt,
  direct,
  protection,
  RESPONSE_UNIT_MS,
  SHUNT_PROPERTY,
  shuntedPage,
  statusWith,
} from '../pmbus/hot-swap';
import type { Fitting } from '../pmbus/layout';
import { Group, history, manufacturer, standard, type PmbusPart } from '../pmbus/part';
import type { Watch } from '../pmbus/signals';
import type { FaultName } from '../pmbus/status';
import { fittedShuntOhms } from '../kit/inputs';
import { flags, type Field } from '../../hardware/registers';
import { measuresPower, type Scales, type Variant } from './variants';

export const Mfr = {
  RESTART_TIME: 0xcc,
  PEAK_IOUT: 0xd0,
  PEAK_VIN: 0xd1,
  PEAK_VOUT: 0xd2,
  PMON_CONTROL: 0xd3,
  PMON_CONFIG: 0xd4,
  ALERT1_CONFIG: 0xd5,
  ALERT2_CONFIG: 0xd6,
  IOUT_WARN2_LIMIT: 0xd7,
  PEAK_TEMPERATURE: 0xd7,
  DEVICE_CONFIG: 0xd8,
  POWER_CYCLE: 0xd9,
  PEAK_PIN: 0xda,
  READ_VAUX: 0xdd,
  VAUX_OV_WARN_LIMIT: 0xde,
  VAUX_UV_WARN_LIMIT: 0xdf,
  MIN_IOUT: 0xe3,
  MIN_PIN: 0xe4,
  STATUS_VAUX: 0xf6,
} as const;

export const DEFAULT_SHUNT_MICRO_OHMS = 1000;
export const WARN2_IS_OVERCURRENT = 0x10;
export const IOUT_WARN2 = 0x01;

/** Where the VAUX warnings show. */
export function vauxStatus({ generation }: Variant): { code: number; over: number; under: number } {
  return generation === 'monitor'
    ? { code: Code.STATUS_MFR_SPECIFIC, over: 0x40, under: 0x20 }
    : { code: Mfr.STATUS_VAUX, over: 0x80, under: 0x40 };
}

const HIGHEST = { reset: 0x0fff, writableBits: 0x0fff };
const LOWEST = { reset: 0, writableBits: 0x0fff };
const CAUSES = ['none', 'overtemperature', 'overcurrent', 'FET health', 'undervoltage', 'reserved', 'overvoltage'];
const FAULTS: (FaultName | null)[] = [
  null,
  'OT_FAULT',
  'IOUT_OC_FAULT',
  'BAD_FET',
  'VIN_UV_FAULT',
  null,
  'VIN_OV_FAULT',
];
const isEven = (_: unknown, cause: number): boolean => cause % 2 === 0;

export const SHUTDOWN_CAUSE: Field = { name: 'HS_SHUTDOWN_CAUSE', bit: 0, width: 3, choices: CAUSES, means: FAULTS };

function commonCommands({ generation, resetConfig, configFields }: Variant): PmbusCommand[] {
  const bytes = generation === 'byte' ? 1 : 2;
  return [
    ...standard(['CLEAR_FAULTS', 'CAPABILITY', 'PMBUS_REVISION', 'STATUS_BYTE', 'STATUS_WORD']),
    ...standard(['READ_VIN', 'READ_IOUT', 'STATUS_IOUT']),
    ...standard(Group.identity, { access: 'read-only', effect: undefined, identity: true }),
    ...standard(['VIN_OV_WARN_LIMIT', 'IOUT_OC_WARN_LIMIT'], HIGHEST),
    ...standard(['VIN_UV_WARN_LIMIT'], LOWEST),
    statusWith('STATUS_INPUT', 0xf1),
    history('PEAK_IOUT', Mfr.PEAK_IOUT, 'highest', 'iout'),
    history('PEAK_VIN', Mfr.PEAK_VIN, 'highest', 'vin'),
    manufacturer('PMON_CONTROL', Mfr.PMON_CONTROL, { bytes: 1, reset: 1, writableBits: 1, fields: flags('CONVERT') }),
    manufacturer('PMON_CONFIG', Mfr.PMON_CONFIG, { bytes, reset: resetConfig, fields: configFields }),
    manufacturer('ALERT1_CONFIG', Mfr.ALERT1_CONFIG, { storedOnly: true }),
    manufacturer('ALERT2_CONFIG', Mfr.ALERT2_CONFIG, { storedOnly: true }),
    manufacturer('DEVICE_CONFIG', Mfr.DEVICE_CONFIG, {
      bytes,
      effect: 'output',
      ...(generation === 'byte' ? { fields: [{ name: 'IOUT_WARN2_SELECT', bit: 4 }] } : { storedOnly: true }),
    }),
  ];
}

const SWITCH_COMMANDS = [
  ...standard(['OPERATION'], { writableBits: 0x80 }),
  manufacturer('POWER_CYCLE', Mfr.POWER_CYCLE, { bytes: 0, access: 'command', effect: 'output' }),
  ...standard(['STATUS_MFR_SPECIFIC'], {
    fields: [{ name: 'UV_CMP_OUT', bit: 6 }, { name: 'OV_CMP_OUT', bit: 5 }, SHUTDOWN_CAUSE],
  }),
];

const GENERATION_COMMANDS: Record<Variant['generation'], PmbusCommand[]> = {
  byte: [
    ...SWITCH_COMMANDS,
    ...standard(['STATUS_MFR_SPECIFIC'], {
      fields: [
        ...flags('UV_CMP_OUT', 'OV_CMP_OUT', null, null, null, null, 'IOUT_WARN2'),
        { ...SHUTDOWN_CAUSE, bit: 1, width: 2, choices: CAUSES.filter(isEven), means: FAULTS.filter(isEven) },
      ],
    }),
    manufacturer('IOUT_WARN2_LIMIT', Mfr.IOUT_WARN2_LIMIT, { measure: 'iout', ...LOWEST }),
  ],
  word: [
    ...SWITCH_COMMANDS,
    ...standard(Group.temperature),
    ...standard(Group.heatLimits, HIGHEST),
    history('PEAK_TEMPERATURE', Mfr.PEAK_TEMPERATURE, 'highest', 'temp1'),
    manufacturer('RESTART_TIME', Mfr.RESTART_TIME, { bytes: 1, reset: 0x64 }),
  ],
  monitor: [
    ...standard(['STATUS_MFR_SPECIFIC'], {
      fields: flags('VAUX_OV_WARN', 'VAUX_UV_WARN', null, null, null, null, null),
    }),
    ...standard(['IOUT_OC_WARN_LIMIT'], { reset: 0x07ff }),
    history('MIN_IOUT', Mfr.MIN_IOUT, 'lowest', 'iout'),
    history('MIN_PIN', Mfr.MIN_PIN, 'lowest', 'pin'),
  ],
};

const POWER_COMMANDS = [
  ...standard(['READ_PIN']),
  ...standard(['PIN_OP_WARN_LIMIT'], { reset: 0x7fff }),
  history('PEAK_PIN', Mfr.PEAK_PIN, 'highest', 'pin'),
];

const ENERGY_COMMANDS = standard(['READ_EIN'], { storedOnly: undefined });

const VOUT_COMMANDS = [
  ...standard(['READ_VOUT', 'STATUS_VOUT']),
  ...standard(['VOUT_OV_WARN_LIMIT'], HIGHEST),
  ...standard(['VOUT_UV_WARN_LIMIT'], LOWEST),
  history('PEAK_VOUT', Mfr.PEAK_VOUT, 'highest', 'vout'),
];

/** VAUX has the scale that the others use for their output voltage. */
const VAUX_COMMANDS = [
  manufacturer('READ_VAUX', Mfr.READ_VAUX, { access: 'read-only', live: true, shows: 'vmon', measure: 'vout' }),
  manufacturer('VAUX_OV_WARN_LIMIT', Mfr.VAUX_OV_WARN_LIMIT, { measure: 'vout', ...HIGHEST }),
  manufacturer('VAUX_UV_WARN_LIMIT', Mfr.VAUX_UV_WARN_LIMIT, { measure: 'vout', ...LOWEST }),
  history('PEAK_VAUX', Mfr.PEAK_VOUT, 'highest', 'vmon', { measure: 'vout' }),
];

const STATUS_VAUX = manufacturer('STATUS_VAUX', Mfr.STATUS_VAUX, {
  bytes: 1,
  access: 'read-only',
  live: true,
  fields: [
    { name: 'VAUX_OV_WARN', bit: 7 },
    { name: 'VAUX_UV_WARN', bit: 6 },
  ],
});

function commandsOf(variant: Variant): PmbusCommand[] {
  const isSwitch = variant.generation !== 'monitor';
  return [
    ...commonCommands(variant),
    ...GENERATION_COMMANDS[variant.generation],
    ...(measuresPower(variant) ? [...POWER_COMMANDS, ...(isSwitch ? ENERGY_COMMANDS : [])] : []),
    ...(variant.second === 'vout' ? VOUT_COMMANDS : [...VAUX_COMMANDS, ...(isSwitch ? [STATUS_VAUX] : [])]),
  ];
}

function formatsOf({ scales, generation }: Variant, shuntOhms: number): FormatRule {
  return ({ measure }, lookup) => {
    const config = lookup(Mfr.PMON_CONFIG);
    const scale = config === undefined ? undefined : scales(config)[measure as keyof Scales];
    if (!scale) return undefined;
    if (measure !== 'iout' && measure !== 'power') return direct(scale, 12);
    return direct(acrossShunt(scale, shuntOhms), generation === 'monitor' ? undefined : measure === 'power' ? 15 : 12);
  };
}

function vauxWatches(variant: Variant): Watch[] {
  const { code: status, over, under } = vauxStatus(variant);
  return [
    { limit: 'VAUX_OV_WARN_LIMIT', signals: ['vmon'], side: 'above', status, mask: over },
    { limit: 'VAUX_UV_WARN_LIMIT', signals: ['vmon'], side: 'below', status, mask: under },
  ];
}

export function adm1275Part(variant: Variant, fitting: Fitting): PmbusPart {
  const { generation, senseVolts } = variant;
  const shuntOhms = fittedShuntOhms(fittedOf(fitting), DEFAULT_SHUNT_MICRO_OHMS, SHUNT_PROPERTY);
  const rangeAmps = senseVolts / shuntOhms;
  const isMonitor = generation === 'monitor';
  const hidden = { shownAs: undefined };
  return {
    pages: [shuntedPage(isMonitor ? 'monitor' : 'switch', shuntOhms, senseVolts)],
    commands: commandsOf(variant),
    formats: formatsOf(variant, shuntOhms),
    watches: vauxWatches(variant),
    wired: isMonitor ? {} : { ...protection(variant.supplyVolts, rangeAmps), OT_FAULT_RESPONSE: Response.LATCH_OFF },
    unsupported: 'nack',
    inputVolts: variant.inputVolts,
    responseUnitMs: RESPONSE_UNIT_MS,
    resets: {
      PMBUS_REVISION: generation === 'byte' ? 0x11 : 0x22,
      MFR_ID: 'ADI',
      MFR_MODEL: variant.model,
      MFR_REVISION: '0',
    },
    inputs: {
      vmon: hidden,
      ...(generation === 'byte' && { vout: hidden }),
      ...(isMonitor && { iout: { min: -rangeAmps } }),
    },
  };
}
