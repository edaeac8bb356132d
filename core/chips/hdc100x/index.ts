import { Edition } from '../../base/edition';
import type { DrivenChip } from '../../linux/driver';
import { AIR } from '../kit/inputs';
import { spannedInput } from '../kit/spans';
import { hdc100xDriver } from './driver';
import { Hdc100xModel } from './model';
import { HUMIDITY, REGISTERS, TEMPERATURE } from './registers';

const COUNTS = 0x10000;
/** Of a result's 16 bits, 14 are measured. */
const TOLERANCE_COUNTS = 4;

export const hdc1080: DrivenChip = {
  name: 'hdc1080',
  title: 'TI humidity and temperature sensor',
  category: 'temperature',
  bus: 'i2c',
  compatibles: ['ti,hdc1080'],
  addresses: [0x40],
  inputs: [
    spannedInput(AIR.temperature, 'in_temp_raw', TEMPERATURE, COUNTS, TOLERANCE_COUNTS),
    spannedInput(AIR.humidity, 'in_humidityrelative_raw', HUMIDITY, COUNTS, TOLERANCE_COUNTS),
  ],
  framing: { kind: 'pointer', byteOrder: 'big' },
  registers: REGISTERS,
  notModelled: ['The heater warms nothing, and there is no serial number.'],
  sinceEdition: Edition.TodaysPlatforms,
  createModel: (context) => new Hdc100xModel(context),
  driver: hdc100xDriver,
};
