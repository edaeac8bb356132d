import { Code } from '../pmbus/codes';
import type { FormatRule } from '../pmbus/command';
import { LINEAR11 } from '../pmbus/formats';
import { inLowBits, railCommands } from '../pmbus/mps';
import { counts, Group, manufacturer, SHARED, standard, type Nominal, type PmbusPart } from '../pmbus/part';
import { bitField } from '../../base/numbers';

export const Mfr = { SVI3_IOUT_PRT: 0x67, READ_PIN_EST: 0x94, READ_IIN_EST: 0x95, TSNS_FLT_SET: 0xbb } as const;
export const HEAT_LIMIT_OFFSET = 40;
/** A count of a current limit is this many of the reading's. */
export const CURRENT_LIMIT_COUNTS = 8;

const VOUT_STEPS_MILLIVOLTS = [6.25, 5, 2.5, 2, 1, 1000 / 256, 1000 / 512, 1000 / 1024];
export const IOUT_STEPS_AMPS = [1, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2];

export const voutChoiceOf = (scaleLoop: number): number => bitField(scaleLoop, 10, 3);
export const ioutChoiceOf = (report: number): number => bitField(report, 0, 3);

/** The finest step at which the readings reach half again the rating. */
function ioutChoiceFor({ ratedAmps }: Nominal): number {
  const choice = IOUT_STEPS_AMPS.findIndex((step, index) => index > 0 && step * 2040 >= ratedAmps * 1.5);
  return choice < 0 ? IOUT_STEPS_AMPS.length - 1 : choice;
}

const formats: FormatRule = ({ measure, format, live }, lookup) => {
  if (format || (measure !== 'vout' && measure !== 'iout')) return format ?? LINEAR11;
  const word = lookup(measure === 'vout' ? Code.VOUT_SCALE_LOOP : Mfr.SVI3_IOUT_PRT);
  if (word === undefined) return undefined;
  if (measure === 'vout') return counts(1000 / VOUT_STEPS_MILLIVOLTS[voutChoiceOf(word)], 12);
  const perAmp = 1 / IOUT_STEPS_AMPS[ioutChoiceOf(word)];
  return live ? counts(perAmp, 11) : counts(perAmp / CURRENT_LIMIT_COUNTS, 8);
};

const estimate = { access: 'read-only', live: true } as const;
const output = { effect: 'output' } as const;

export const MP2869_PART: PmbusPart = {
  pages: [
    { kind: 'regulator', volts: 1, amps: 60, ratedAmps: 300 },
    { kind: 'regulator', volts: 0.9, amps: 30, ratedAmps: 150 },
  ],
  commands: [
    ...railCommands([0, 1]).filter(({ name }) => name !== 'VOUT_MODE'),
    ...standard(['VOUT_COMMAND', 'VOUT_MAX', 'VOUT_MIN', 'STATUS_MFR_SPECIFIC']),
    ...standard(Group.ioutLimits, { writableBits: 0xff }),
    ...inLowBits(['READ_VIN'], 32, 11, SHARED),
    ...inLowBits(['VIN_OV_FAULT_LIMIT'], 8, 8, SHARED),
    ...inLowBits(['VIN_UV_WARN_LIMIT', 'VIN_UV_FAULT_LIMIT'], 32, 10, SHARED),
    ...inLowBits(Group.voutFaultLimits, 100, 9),
    ...inLowBits(['POUT_OP_WARN_LIMIT'], 1 / 2, 12),
    ...inLowBits(['READ_TEMPERATURE_1'], 1, 11),
    ...standard(Group.heatLimits, {
      format: { kind: 'direct', m: 1, b: HEAT_LIMIT_OFFSET, R: 0, bits: 8 },
      writableBits: 0xff,
    }),
    manufacturer('VOUT_SCALE_LOOP', Code.VOUT_SCALE_LOOP, {
      ...output,
      reset: 2 << 10,
      fields: [
        {
          name: 'VOUT_STEP',
          bit: 10,
          width: 3,
          choices: VOUT_STEPS_MILLIVOLTS.map((step) => `${+step.toFixed(3)} mV`),
        },
      ],
    }),
    manufacturer('MFR_SVI3_IOUT_PRT', Mfr.SVI3_IOUT_PRT, {
      ...output,
      fields: [{ name: 'IOUT_STEP', bit: 0, width: 3, choices: IOUT_STEPS_AMPS.map((step) => `${step} A`) }],
    }),
    manufacturer('READ_PIN_EST', Mfr.READ_PIN_EST, { ...estimate, shows: 'pin', measure: 'power' }),
    manufacturer('READ_IIN_EST', Mfr.READ_IIN_EST, { ...estimate, shows: 'iin', measure: 'iin' }),
    manufacturer('MFR_TSNS_FLT_SET', Mfr.TSNS_FLT_SET, { ...output, page: 1, storedOnly: true }),
  ],
  formats,
  resets: { MFR_SVI3_IOUT_PRT: ioutChoiceFor },
  metersEachRail: true,
  unsupported: 'nack',
  // Linux rounds them to whole amperes.
  inputs: {
    iout: { shownAs: { label: 'iout1', tolerance: 0.63, onlyWhile: 'output' } },
    'page1.iout': { shownAs: { label: 'iout2', tolerance: 0.57, onlyWhile: 'page1.output' } },
  },
};
