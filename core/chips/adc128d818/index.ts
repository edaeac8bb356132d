import { Edition } from '../../base/edition';
import { range } from '../../base/numbers';
import type { InputSpec } from '../../hardware/chip-definition';
import { fittedOf, PropertyReader } from '../../hardware/properties';
import type { DrivenChip } from '../../linux/driver';
import { referenceVoltsOf, temperatureInput, unshown, voltageInput } from '../kit/inputs';
import { adc128d818Driver } from './driver';
import { Adc128d818Model } from './model';
import * as reg from './registers';

/** Below half scale, so that the eighth input is within the temperature's limit, which it takes over. */
const HEALTHY_SHARE = 0.46875;

function inputs(properties: PropertyReader): InputSpec[] {
  const mode = properties.number('ti,mode') ?? 0;
  const results = reg.MODES[mode] ?? [];
  const volts = referenceVoltsOf(properties) ?? reg.INTERNAL_VOLTS;
  const pins = range(8).map((pin) => {
    const isNegative = results.some(([, negative]) => negative === pin);
    const input = voltageInput(`in${pin}`, isNegative ? 0 : HEALTHY_SHARE * volts, volts, volts / 2048);
    return results[pin]?.length === 1 ? input : unshown(input);
  });
  const temperature = temperatureInput('temp1', -40, 125, 0.5);
  return [...pins, mode === reg.ALL_VOLTAGES_MODE ? unshown(temperature) : temperature];
}

export const adc128d818: DrivenChip = {
  name: 'adc128d818',
  title: 'TI 8-channel 12-bit ADC with a temperature sensor',
  category: 'monitor',
  bus: 'i2c',
  compatibles: ['ti,adc128d818'],
  addresses: [0x1d, 0x1e, 0x1f, 0x2d, 0x2e, 0x2f, 0x35, 0x36, 0x37],
  detectedAs: 'adc128d818',
  inputs: inputs(new PropertyReader()),
  outputs: [{ name: 'int', unit: '' }],
  framing: { kind: 'pointer', byteOrder: 'big' },
  registers: reg.REGISTERS,
  notModelled: [
    'The limits at reset are not a real part’s: they start wide open, so that a board opens free of alarms. `fitted` can give others.',
    'All channels convert together at the end of a round, and BUSY_STATUS stays 0.',
  ],
  sinceEdition: Edition.TodaysPlatforms,
  forDevice: (device) => ({
    ...adc128d818,
    inputs: inputs(fittedOf(device)),
  }),
  createModel: (context) => new Adc128d818Model(context),
  driver: adc128d818Driver,
};
