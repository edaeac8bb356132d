import { Edition } from '../../base/edition';
import { range } from '../../base/numbers';
import { fittedOf, PropertyReader } from '../../hardware/properties';
import type { DrivenChip } from '../../linux/driver';
import { inputsOf } from './circuit';
import { ltc4282Driver } from './driver';
import { Ltc4282Model } from './model';
import { REGISTERS } from './registers';

export const ltc4282: DrivenChip = {
  name: 'ltc4282',
  title: 'Analog Devices hot-swap controller with an energy meter, 2.9 V to 33 V',
  category: 'power',
  bus: 'i2c',
  compatibles: ['adi,ltc4282'],
  addresses: range(27, 0x40),
  inputs: inputsOf(new PropertyReader()),
  outputs: [
    { name: 'output', unit: 'V' },
    { name: 'power-good', unit: '' },
    { name: 'alert', unit: '' },
  ],
  framing: { kind: 'pointer', byteOrder: 'big', autoIncrement: true },
  registers: REGISTERS,
  notModelled: [
    "Start-up and cool-down times, foldback, a failed switch, the ON and GPIO pins, the clock pins, the mass-write address and the fault log's copy in the EEPROM. The converter always gives 16 bits, each 65.5 ms.",
    'Thresholds that resistors set are 15% from the supply, unless `fitted` gives `undervoltage`, `overvoltage` or `power-good`. `fitted` takes settings by their `EE_` names.',
    "As in Linux, the driver needs `adi,rsense-nano-ohms`, and its probe turns the output off for 3.2 s. The fault log's debugfs files are absent.",
  ],
  sources: [
    'Linux 6.12.122 ltc4282 driver, in the board judge, but for its energy',
    "Oxide's Hubris, for the register map and CONTROL's reset value",
  ],
  judgedApart: true,
  sinceEdition: Edition.TodaysPlatforms,
  forDevice: (device) => ({
    ...ltc4282,
    inputs: inputsOf(fittedOf(device)),
  }),
  createModel: (context) => new Ltc4282Model(context),
  driver: ltc4282Driver,
};
