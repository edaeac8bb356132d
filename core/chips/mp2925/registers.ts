import { Code } from '../pmbus/codes';
import { formatRule, type PmbusCommand } from '../pmbus/command';
import { fittedValue, type Fitting } from '../pmbus/layout';
import { inLowBits, railCommands, vidSteps } from '../pmbus/mps';
import { counts, Group, manufacturer, SHARED, standard, type PmbusPart } from '../pmbus/part';
import { bitField } from '../../base/numbers';

/** By rail. */
export const CONFIG_PAGES = [3, 4];
export const MFR_VR_MULTI_CONFIG = 0x08;
export const VID_MODE_BIT = 5;
export const VID_OFFSET_STEPS = 49;
export const VIN_LIMIT_EXPONENT = -4;

const FINE_STEP_BIT = 5;

export const stepMillivoltsOf = (config: number): number => (bitField(config, FINE_STEP_BIT) ? 5 : 10);

const onRails = { onPages: [0, 1] };
const otherFormats = formatRule({ vout: counts(1000, 12) });

export function mp2925Part(fitting: Fitting): PmbusPart {
  const configs = CONFIG_PAGES.map((page) =>
    Number(fittedValue(fitting, 'MFR_VR_MULTI_CONFIG', page) ?? 1 << FINE_STEP_BIT),
  );
  const byRail = configs.flatMap((reset, rail): PmbusCommand[] => [
    ...standard(['READ_VOUT'], { page: rail }),
    manufacturer('MFR_VR_MULTI_CONFIG', MFR_VR_MULTI_CONFIG, {
      page: CONFIG_PAGES[rail],
      reset,
      effect: 'output',
      storedOnly: true,
      fields: [{ name: 'VID_STEP', bit: FINE_STEP_BIT, choices: ['10 mV', '5 mV'] }],
    }),
  ]);
  return {
    pages: [
      { kind: 'regulator', volts: 1.2, ratedAmps: 40 },
      { kind: 'regulator', volts: 1, ratedAmps: 20 },
      undefined,
      { kind: 'monitor' },
      { kind: 'monitor' },
    ],
    commands: [
      ...railCommands([0, 1]).filter(({ name }) => name !== 'READ_VOUT'),
      ...byRail,
      ...standard(['READ_VIN'], { ...onRails, ...SHARED }),
      ...standard(Group.vinLimits, {
        ...onRails,
        ...SHARED,
        format: { kind: 'linear11', exponent: VIN_LIMIT_EXPONENT },
      }),
      ...standard(['READ_IIN', 'READ_PIN'], onRails),
      ...standard([...Group.ioutLimits, ...Group.heatLimits], {
        ...onRails,
        format: { kind: 'linear11', exponent: 0 },
      }),
      ...inLowBits(Group.voutFaultLimits, 512, 12, onRails),
    ],
    formats(command, lookup) {
      const isVid = command.name === 'READ_VOUT' && bitField(lookup(Code.VOUT_MODE) ?? 0, VID_MODE_BIT);
      if (!isVid) return otherFormats(command, lookup);
      return vidSteps(stepMillivoltsOf(configs[command.page as number]), VID_OFFSET_STEPS, 12);
    },
    resets: { VOUT_MODE: 0x40 },
    metersEachRail: true,
    unsupported: 'nack',
  };
}
