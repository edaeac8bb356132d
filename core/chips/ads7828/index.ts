import { Edition } from '../../base/edition';
import { range } from '../../base/numbers';
import type { InputSpec } from '../../hardware/chip-definition';
import { fittedOf } from '../../hardware/properties';
import type { DrivenChip } from '../../linux/driver';
import { referenceVoltsOf, voltageInput } from '../kit/inputs';
import { ads7828Driver } from './driver';
import { Ads7828Model } from './model';
import { BITS, INTERNAL_VOLTS, PINS_MASK, registersOf } from './registers';

/** Linux rounds the step to a microvolt, which costs up to 2 mV at full scale. */
const ROUNDING_VOLTS = 0.002;

function inputs(bits: number, volts: number = INTERNAL_VOLTS): InputSpec[] {
  return range(8).map((pin) => voltageInput(`in${pin}`, volts / 2, volts, volts / 2 ** bits + ROUNDING_VOLTS));
}

export const ads7828Family: readonly DrivenChip[] = Object.entries(BITS).map(([name, bits]) => {
  const chip: DrivenChip = {
    name,
    title: `TI 8-channel ${bits}-bit ADC`,
    category: 'monitor',
    bus: 'i2c',
    compatibles: [`ti,${name}`],
    addresses: range(4, 0x48),
    inputs: inputs(bits),
    framing: { kind: 'pointer', byteOrder: 'big', pointerMask: PINS_MASK },
    registers: registersOf(bits),
    notModelled: [
      'The internal reference needs no time to settle, and works even when it is off, if there is no other.',
    ],
    sinceEdition: Edition.TodaysPlatforms,
    forDevice: (device) => ({
      ...chip,
      inputs: inputs(bits, referenceVoltsOf(fittedOf(device))),
    }),
    createModel: (context) => new Ads7828Model(context),
    driver: ads7828Driver,
  };
  return chip;
});
