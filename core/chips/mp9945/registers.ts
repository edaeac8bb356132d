import { Code } from '../pmbus/codes';
import { formatRule } from '../pmbus/command';
import { fittedValue, type Fitting } from '../pmbus/layout';
import { inLowBits, railCommands, vidSteps } from '../pmbus/mps';
import { counts, Group, manufacturer, standard, type PmbusPart } from '../pmbus/part';
import { bitField } from '../../base/numbers';

export const CONFIG_PAGE = 3;
export const Mfr = { VR_MULTI_CONFIG_R1: 0x08, SVID_CFG_R1: 0xbd } as const;
export const VoutMode = { LINEAR: 0x17, VID: 0x21, DIRECT: 0x40 } as const;

export const stepMillivoltsOf = (multiConfig: number): number => (bitField(multiConfig, 2) ? 5 : 10);
export const offsetStepsOf = (svidConfig: number): number => (bitField(svidConfig, 15) ? 19 : 49);

const onRail = { onPages: [0] };
const setUp = { effect: 'output', storedOnly: true, page: CONFIG_PAGE } as const;

export function mp9945Part(fitting: Fitting): PmbusPart {
  const multiConfig = Number(fittedValue(fitting, 'MFR_VR_MULTI_CONFIG_R1', CONFIG_PAGE) ?? 0x04);
  const svidConfig = Number(fittedValue(fitting, 'MFR_SVID_CFG_R1', CONFIG_PAGE) ?? 0);
  const vid = (bits: number): ReturnType<typeof vidSteps> =>
    vidSteps(stepMillivoltsOf(multiConfig), offsetStepsOf(svidConfig), bits);
  const otherFormats = formatRule({ vout: counts(1000, 12) });
  return {
    pages: [{ kind: 'regulator', volts: 1.8, ratedAmps: 25 }, undefined, undefined, { kind: 'monitor' }],
    commands: [
      ...railCommands([0]),
      ...standard(['READ_VIN', ...Group.vinLimits, 'READ_IIN', 'IIN_OC_WARN_LIMIT', 'READ_PIN'], onRail),
      ...standard([...Group.ioutLimits, 'POUT_OP_WARN_LIMIT', ...Group.heatLimits], onRail),
      ...inLowBits(Group.voutFaultLimits, 512, 12, onRail),
      ...standard(['VOUT_UV_WARN_LIMIT'], { ...onRail, format: vid(10), writableBits: 0x3ff }),
      manufacturer('MFR_VR_MULTI_CONFIG_R1', Mfr.VR_MULTI_CONFIG_R1, { ...setUp, reset: multiConfig }),
      manufacturer('MFR_SVID_CFG_R1', Mfr.SVID_CFG_R1, { ...setUp, reset: svidConfig }),
    ],
    formats: (command, lookup) =>
      command.name === 'READ_VOUT' && lookup(Code.VOUT_MODE) === VoutMode.VID ? vid(12) : otherFormats(command, lookup),
    resets: { VOUT_MODE: VoutMode.LINEAR },
    unsupported: 'nack',
  };
}
