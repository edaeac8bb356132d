import { signed } from '../../base/numbers';
import type { PropertyReader } from '../../hardware/properties';
import { scaled, type Lookup, type Register } from '../../hardware/registers';
import * as ina from '../ina238/registers';
import { fittedShuntOhms } from '../kit/inputs';
import { shuntReadings } from '../kit/shunt';

export const ENERGY = 0x09;
export const PEAK_POWER = 0x20;
export const USUAL_SHUNT_MICRO_OHMS = 2500;
export const BUS_STEP_VOLTS = 0.00375;
const WATTS_PER_AMP = 0.24;
/** A count of ENERGY is a count of POWER for this long. */
export const ENERGY_STEP_US = 16_000_000;
export const CONVERSIONS_US = [66, 118, 310, 566, 1070, 2090, 4140, 8230];

export const shuntOhmsOf = (fitted: PropertyReader): number =>
  fittedShuntOhms(fitted, USUAL_SHUNT_MICRO_OHMS, 'shunt-resistor');
export const shuntVoltsPerCount = (config: number): number => 5e-6 / [1, 2, 4, 4][(config >> 3) & 3];

const stepOf = (lookup: Lookup): number => shuntVoltsPerCount(lookup(ina.CONFIG) ?? 0);
const { current, power } = shuntReadings({
  shuntOhms: shuntOhmsOf,
  voltsPerCount: (lookup) => (stepOf(lookup) * (lookup(ina.CALIBRATION) ?? NaN)) / 4096,
  wattsPerAmp: WATTS_PER_AMP,
});
const shunt: Partial<Register> = {
  decode: (raw, lookup) => ({ value: 1000 * signed(raw, 16) * stepOf(lookup), unit: 'mV' }),
};
const bus = scaled('V', BUS_STEP_VOLTS, { bits: 16 });
const times = CONVERSIONS_US.map((durationUs) => `${durationUs} µs`);

/** Where it departs from the INA238. */
const CHANGES: Record<number, Partial<Register>> = {
  [ina.CONFIG]: {
    reset: 0x0005,
    writableBits: 0x3fdf,
    fields: [
      { name: 'RST', bit: 15 },
      { name: 'ADCRANGE', bit: 3, width: 2, choices: ['±163.84 mV', '±81.92 mV', '±40.96 mV', '±40.96 mV'] },
    ],
  },
  [ina.SHUNT_VOLTAGE]: shunt,
  [ina.SHUNT_HIGH]: shunt,
  [ina.SHUNT_LOW]: shunt,
  [ina.BUS_VOLTAGE]: bus,
  [ina.BUS_HIGH]: bus,
  [ina.BUS_LOW]: bus,
  [ina.CURRENT]: current,
  [ina.POWER]: power,
  [ina.TEMPERATURE_HIGH]: { reset: 0x7fff, writableBits: undefined },
};

export const REGISTERS: readonly Register[] = [
  ...ina.REGISTERS.filter(({ identity }) => !identity).map((register) => ({
    ...register,
    fields: register.fields?.map((field) => (field.name.endsWith('CT') ? { ...field, choices: times } : field)),
    ...CHANGES[register.address],
  })),
  { name: 'ENERGY', address: ENERGY, bytes: 5, access: 'read-only', live: true } as const,
  { name: 'POWER_PEAK', address: PEAK_POWER, bytes: 3, access: 'read-only', live: true, ...power } as const,
].sort((first, second) => first.address - second.address);
