import { Edition } from '../../base/edition';
import { range } from '../../base/numbers';
import type { OutputSpec } from '../../hardware/chip-definition';
import { fittedOf, PropertyReader } from '../../hardware/properties';
import type { DrivenChip } from '../../linux/driver';
import { inputsOf } from './circuit';
import { max5970Driver } from './driver';
import { Max5970Model } from './model';
import { CHANNEL_COUNTS, registersFor } from './registers';

function define(name: string, channels: number[]): DrivenChip {
  const inputsFor = (fitted: PropertyReader, isInDevicetree: boolean): DrivenChip['inputs'] =>
    channels.flatMap((channel) => inputsOf(fitted, channel, isInDevicetree));
  const outputs = channels.flatMap((channel): OutputSpec[] => [
    { name: `output${channel}`, unit: 'V' },
    { name: `power-good${channel}`, unit: '' },
  ]);
  const chip: DrivenChip = {
    name,
    title: `Analog Devices ${channels.length > 1 ? 'dual ' : ''}hot-swap controller, 0 V to 16 V`,
    category: 'power',
    bus: 'i2c',
    compatibles: [`maxim,${name}`],
    addresses: [0x3a, ...range(10, 0x30)],
    inputs: inputsFor(new PropertyReader(), false),
    outputs: [...outputs, { name: 'alert', unit: '' }],
    framing: { kind: 'pointer', byteOrder: 'big', autoIncrement: true },
    registers: registersFor(channels.length),
    notModelled: [
      'Readings, the breaker and power good follow the inputs at once. The ON pins, automatic retry, the circular buffers and the LED pins are absent.',
      "It starts with its switches on. A channel's voltage is the one in its `regulator-name`, as in `p3v3_nic`, or else 12 V. `fitted` takes the straps as STATUS1 and STATUS2.",
      "The breaker's reset levels and its ratios other than 2 have not been checked against a real part.",
      'The driver sets the limits that the devicetree gives, but registers no regulator, LED or interrupt, and so never turns off an unused switch. Unlike Linux, it also binds without a devicetree node, and then takes a shunt that it is not given for 10 mΩ.',
    ],
    sources: [
      'Linux 6.12.122 max5970-regulator driver, in the board judge, which compares files and not transfers',
      "Oxide's Hubris, for the register map, the peaks and CBUF_DLY_STOP",
    ],
    judgedApart: true,
    sinceEdition: Edition.TodaysPlatforms,
    forDevice: (device) => ({
      ...chip,
      inputs: inputsFor(fittedOf(device), device.nodePath !== undefined),
    }),
    createModel: (context) => new Max5970Model(context),
    driver: max5970Driver,
  };
  return chip;
}

export const max5970Family: readonly DrivenChip[] = Object.entries(CHANNEL_COUNTS).map(([name, count]) =>
  define(name, range(count)),
);
