import { Edition } from '../../base/edition';
import type { DrivenChip } from '../../linux/driver';
import { AIR } from '../kit/inputs';
import { spannedInput } from '../kit/spans';
import { si7020Driver } from './driver';
import { Si7020Model } from './model';
import { COUNTS, HUMIDITY, REGISTERS, TEMPERATURE } from './registers';

export const si7020: DrivenChip = {
  name: 'si7020',
  title: 'Silicon Labs humidity and temperature sensor',
  category: 'temperature',
  bus: 'i2c',
  compatibles: ['silabs,si7020'],
  addresses: [0x40],
  inputs: [
    spannedInput(AIR.temperature, 'in_temp_raw', TEMPERATURE, COUNTS),
    spannedInput(AIR.humidity, 'in_humidityrelative_raw', HUMIDITY, COUNTS),
  ],
  framing: { kind: 'pointer', byteOrder: 'big' },
  registers: REGISTERS,
  notModelled: [
    'It does not hold the clock while it measures. The heater warms nothing, and there is no serial number.',
  ],
  sinceEdition: Edition.TodaysPlatforms,
  createModel: (context) => new Si7020Model(context),
  driver: si7020Driver,
};
