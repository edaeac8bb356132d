import { fittedOf } from '../../hardware/properties';
import { MOST_PAGES, MOST_PHASES, type CommandName } from '../pmbus/codes';
import { exponentFor, Response } from '../pmbus/defaults';
import { fittedCount, type Fitting } from '../pmbus/layout';
import { Group, SHARED, standard, type PageSpec, type PmbusPart, type Resets } from '../pmbus/part';
import { onPage, splitPage } from '../pmbus/signals';
import { range } from '../../base/numbers';
import type { Variant } from './variants';

const PER_PAGE: CommandName[] = [
  ...Group.basics,
  ...Group.onOff,
  ...Group.vout,
  ...Group.setPoint,
  ...Group.voutLimits,
  ...Group.voutResponses,
  ...Group.powerGood,
  ...Group.timing,
  ...Group.iout,
  ...Group.ioutLimits,
  ...Group.defaultStore,
  ...Group.userStore,
  ...Group.identity,
  ...Group.production,
  ...(['PAGE', 'PHASE', 'PAGE_PLUS_WRITE', 'PAGE_PLUS_READ', 'WRITE_PROTECT', 'QUERY', 'SMBALERT_MASK'] as const),
  ...(['STORE_DEFAULT_CODE', 'RESTORE_DEFAULT_CODE', 'STORE_USER_CODE', 'RESTORE_USER_CODE', 'USER_DATA_00'] as const),
  ...(['VOUT_TRIM', 'VOUT_CAL_OFFSET', 'VOUT_MIN', 'VOUT_TRANSITION_RATE', 'VOUT_DROOP'] as const),
  ...(['TOFF_FALL', 'TOFF_MAX_WARN_LIMIT', 'FREQUENCY_SWITCH', 'READ_FREQUENCY', 'READ_DUTY_CYCLE'] as const),
  ...(['IOUT_CAL_OFFSET', 'IOUT_OC_FAULT_RESPONSE', 'IOUT_OC_LV_FAULT_LIMIT', 'IOUT_OC_LV_FAULT_RESPONSE'] as const),
  ...(['IOUT_UC_FAULT_LIMIT', 'IOUT_UC_FAULT_RESPONSE', 'STATUS_OTHER', 'STATUS_MFR_SPECIFIC'] as const),
  ...(['READ_POUT', 'POUT_MAX', 'POUT_OP_FAULT_LIMIT', 'POUT_OP_FAULT_RESPONSE', 'POUT_OP_WARN_LIMIT'] as const),
  ...(['MFR_VOUT_MIN', 'MFR_VOUT_MAX', 'MFR_IOUT_MAX', 'MFR_POUT_MAX'] as const),
];

const FOR_ALL_PAGES: CommandName[] = [
  ...Group.vin,
  ...Group.vinOnOff,
  ...Group.vinLimits,
  ...Group.vinResponses,
  ...(['READ_IIN', 'IIN_OC_FAULT_LIMIT', 'IIN_OC_FAULT_RESPONSE', 'IIN_OC_WARN_LIMIT', 'READ_PIN'] as const),
  ...(['PIN_OP_WARN_LIMIT', 'MFR_VIN_MIN', 'MFR_VIN_MAX', 'MFR_IIN_MAX', 'MFR_PIN_MAX'] as const),
  ...(['MFR_TAMBIENT_MAX', 'MFR_TAMBIENT_MIN'] as const),
];

const TEMPERATURE: CommandName[] = [
  ...Group.temperature,
  ...Group.heatLimits,
  ...Group.coldLimits,
  ...(['OT_FAULT_RESPONSE', 'UT_FAULT_RESPONSE', 'MFR_MAX_TEMP_1'] as const),
];

/** The commands that come with each optional input. */
const OPTIONS: Record<string, readonly CommandName[]> = {
  vcap: ['READ_VCAP'],
  temp2: ['READ_TEMPERATURE_2', 'MFR_MAX_TEMP_2'],
  temp3: ['READ_TEMPERATURE_3', 'MFR_MAX_TEMP_3'],
  fan1: Group.fan1,
  fan2: ['FAN_COMMAND_2', 'READ_FAN_SPEED_2'],
  fan3: ['FAN_CONFIG_3_4', 'FAN_COMMAND_3', 'READ_FAN_SPEED_3', 'STATUS_FANS_3_4'],
  fan4: ['FAN_COMMAND_4', 'READ_FAN_SPEED_4'],
};
const FAN_OPTIONS = ['fan1', 'fan2', 'fan3', 'fan4'];
const SUPPLY_OPTIONS = ['temp2', 'temp3', 'fan1', 'fan2'];

/** Where the board names no voltage, the plain generic device takes any usual one without an alarm. */
const ANY_INPUT: Resets = {
  VIN_OFF: 2.5,
  VIN_UV_FAULT_LIMIT: 2.625,
  VIN_ON: 2.75,
  VIN_UV_WARN_LIMIT: 3,
  VIN_OV_WARN_LIMIT: 410,
  VIN_OV_FAULT_LIMIT: 420,
  MFR_VIN_MIN: 3,
  MFR_VIN_MAX: 400,
};
const ANY_OUTPUT = {
  VOUT_UV_FAULT_LIMIT: 0.25,
  POWER_GOOD_OFF: 0.25,
  VOUT_UV_WARN_LIMIT: 0.375,
  POWER_GOOD_ON: 0.375,
  VOUT_OV_WARN_LIMIT: 58,
  VOUT_OV_FAULT_LIMIT: 60,
  VOUT_MAX: 62,
  POUT_OP_WARN_LIMIT: 13_000,
  POUT_OP_FAULT_LIMIT: 15_000,
  POUT_MAX: 25_000,
  PIN_OP_WARN_LIMIT: 15_000,
  IIN_OC_WARN_LIMIT: 1000,
  IIN_OC_FAULT_LIMIT: 1100,
};
const ANY_OUTPUT_EXPONENT = -10;

export function genericPart(name: string, variant: Variant, fitting: Fitting): PmbusPart {
  const { inputs = {} } = fitting;
  const fitted = fittedOf(fitting);
  const given = Object.keys(inputs).map(splitPage);
  const namedPages = given.map(([, page]) => (page < MOST_PAGES ? page + 1 : 1));
  const pageCount = fittedCount(fitting, 'pages', MOST_PAGES) ?? Math.max(1, ...namedPages);
  const isGiven = (input: string): boolean => given.some(([each]) => each === input);
  // Linux stops looking for fans at the first that is missing.
  const fans = FAN_OPTIONS.slice(0, FAN_OPTIONS.findLastIndex(isGiven) + 1);
  const options = Object.keys(OPTIONS).filter(
    (option) => isGiven(option) || fans.includes(option) || (variant.isSupply && SUPPLY_OPTIONS.includes(option)),
  );

  const isPlain = name === 'pmbus';
  const namesOutput = range(pageCount).some((page) => inputs[onPage('vout', page)] > 0) || fitted.has('VOUT_COMMAND');
  const takesAnyOutput = isPlain && !namesOutput;
  const exponentOf = (volts: number): number => (takesAnyOutput ? ANY_OUTPUT_EXPONENT : exponentFor(volts));
  const usesVid = (fitted.number('VOUT_MODE') ?? 0) >> 5 === 1;
  const volts = usesVid ? Math.min(variant.volts, 1.2) : variant.volts;
  const { ratedAmps } = variant;
  const page: PageSpec = {
    kind: 'regulator',
    volts,
    ratedAmps,
    amps: Math.min(ratedAmps / 4, 10),
    phases: fittedCount(fitting, 'phases', MOST_PHASES),
  };
  const unseen = range(pageCount - 1, 1).flatMap((at) =>
    (isPlain ? ['temp1'] : ['vout', 'iout', 'temp1']).map((input) => onPage(input, at)),
  );

  return {
    pages: Array(pageCount).fill(page),
    inputVolts: variant.inputVolts,
    commands: [
      ...standard([...PER_PAGE, ...TEMPERATURE]),
      ...standard(FOR_ALL_PAGES, SHARED),
      ...standard(
        options.flatMap((option) => OPTIONS[option]),
        { onPages: [0] },
      ),
    ],
    formats: {
      vout: usesVid ? { kind: 'vid', table: 'vr11' } : { kind: 'linear16', exponent: exponentOf(inputs.vout || volts) },
    },
    unsupported: 'nack',
    resets: {
      VOUT_MODE: ({ vout }) => exponentOf(vout) & 0x1f,
      // A voltage that is forced out of range can then still be read.
      VOUT_OV_FAULT_RESPONSE: Response.CARRY_ON,
      VOUT_UV_FAULT_RESPONSE: Response.CARRY_ON,
      VIN_OV_FAULT_RESPONSE: Response.CARRY_ON,
      MFR_ID: 'railbench',
      MFR_MODEL: name.toUpperCase(),
      MFR_REVISION: '1',
      MFR_LOCATION: 'simulated',
      MFR_DATE: '000101',
      MFR_SERIAL: '0',
      USER_DATA_00: [0],
      ...(isPlain && !(inputs.vin > 0) && ANY_INPUT),
      ...(takesAnyOutput && ANY_OUTPUT),
    },
    inputs: {
      ...Object.fromEntries(unseen.map((input) => [input, { shownAs: undefined }])),
      ...(pageCount > 1 && numberedAfterTemp1(options)),
    },
  };
}

/** The generic driver reads temperatures on page 0 only, so other pages' do not take a number. */
function numberedAfterTemp1(options: string[]): PmbusPart['inputs'] {
  const further = options.filter((option) => option.startsWith('temp'));
  const accuracy = { tolerance: 0.001, relativeTolerance: 0.002 };
  return Object.fromEntries(
    further.map((name, index) => [name, { shownAs: { file: `temp${index + 2}_input`, ...accuracy } }]),
  );
}
