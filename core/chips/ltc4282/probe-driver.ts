import type { Smbus } from '../../hardware/smbus';
import { divide, divideRounded } from '../../linux/arithmetic';
import type { Client } from '../../linux/client';
import { between, checked, oneOf, refuseProperty } from '../../linux/refusals';
import { applySettings } from '../../linux/register-access';
import { delay, type Task } from '../../base/task';
import { MILLISECOND_NS } from '../../base/time';
import { RegisterCache } from '../../linux/register-cache';
import * as reg from './registers';
import { Adc, CHANNELS, Fault } from './registers';
import { powerScale, voltageScale, type Circuit } from './scales-driver';

/** What is kept for the output or the supply while the converter measures the other. */
export interface Parked {
  /** In millivolts: the lowest and the highest. */
  extremes: number[];
  /** As codes: the lower and the upper. */
  limits: number[];
}

export interface State extends Circuit {
  supplyMillivolts: number;
  limitMicrovolts: number;
  mostMicrowatts: number;
  isMetering: boolean;
  /** 0 for the output, and 1 for the supply. */
  measured: number;
  parked: Parked[];
}

const DIVIDERS = ['external', 'vdd_5_percent', 'vdd_10_percent', 'vdd_15_percent'];

export function change(bus: Smbus, address: number, clears: number, sets: number = 0): Task {
  const registers = RegisterCache.uncached(bus, 'byte');
  return applySettings(registers, [{ address, clears, sets, skipsIfSame: true }]);
}

/** `extremes` and `range` are in one unit. */
export function* writeExtremes(bus: Smbus, { reading }: reg.Channel, extremes: number[], range: number): Task {
  for (const [index, value] of extremes.entries())
    yield* bus.writeWordSwapped(reading + reg.LOWEST + 2 * index, divideRounded(0xffff * value, range) & 0xffff);
}

/** The place of a property's value among its choices, if it is given. */
function choiceOf(client: Client, name: string, choices: readonly (string | number)[]): number | undefined {
  const { properties } = client;
  const [number, text] = [properties.number(name), properties.string(name)];
  if (number !== undefined) checked(client, name, number, oneOf(choices as number[]));
  const value = number ?? text;
  if (value === undefined) return undefined;
  if (!choices.includes(value)) refuseProperty(client, `${name} cannot be "${value}"; it takes ${choices.join(', ')}`);
  return choices.indexOf(value);
}

function* setProtection(client: Client): Task {
  const { bus, properties } = client;
  for (const [name, bit] of Object.entries({ 'adi,overvoltage-dividers': 2, 'adi,undervoltage-dividers': 4 })) {
    const divider = choiceOf(client, name, DIVIDERS);
    if (divider !== undefined) yield* change(bus, reg.MODES, 3 << bit, divider << bit);
  }
  const switches: [name: string, address: number, clears: number, sets: number][] = [
    ['adi,overcurrent-retry', reg.CONTROL, 0, Fault.OC],
    ['adi,overvoltage-retry-disable', reg.CONTROL, Fault.OV, 0],
    ['adi,undervoltage-retry-disable', reg.CONTROL, Fault.UV, 0],
    ['adi,fault-log-enable', reg.ADC_CONTROL, 0, Adc.LOGS_FAULTS],
  ];
  for (const [name, ...bits] of switches) if (properties.flag(name)) yield* change(bus, ...bits);
  const timeoutMs = properties.number('adi,fet-bad-timeout-ms');
  if (timeoutMs === undefined) return;
  yield* bus.writeByte(reg.FET_BAD_TIME, checked(client, 'adi,fet-bad-timeout-ms', timeoutMs, between(0, 0xff)));
}

function* setPins(client: Client): Task {
  const { bus, properties } = client;
  const first = choiceOf(client, 'adi,gpio1-mode', ['power_bad', 'power_good']);
  if (first !== undefined) yield* change(bus, reg.GPIO_CONFIG, 0x30, first << 4);
  const second = choiceOf(client, 'adi,gpio2-mode', ['adc_input', 'stress_fet']);
  if (second === 0) yield* change(bus, reg.ILIM_ADJUST, 0, reg.MEASURES_GPIO2);
  if (second === 1) yield* change(bus, reg.GPIO_CONFIG, 0, 0x02);
  if (!properties.flag('adi,gpio3-monitor-enable')) return;
  if (second === 0) refuseProperty(client, 'the converter takes either GPIO2 or GPIO3, and both are given to it');
  yield* change(bus, reg.ILIM_ADJUST, reg.MEASURES_GPIO2);
}

/** The reboot turns the output off until it is over. */
export function* probe(client: Client): Task<State> {
  const { bus, properties } = client;
  yield* change(bus, reg.ADC_CONTROL, 0, Adc.REBOOT);
  yield* delay(reg.REBOOT_MS * MILLISECOND_NS);
  const isMetering = !((yield* bus.readByte(reg.ADC_CONTROL)) & Adc.METER_HALT);
  const storedMode = (yield* bus.readByte(reg.MODES)) & 3;
  const storedLimit = (yield* bus.readByte(reg.ILIM_ADJUST)) >> 5;
  // Linux looks for this bit in the current limit's number, and not in the register.
  const measured = storedLimit & reg.MEASURES_SOURCE ? 0 : 1;
  const parked = [0, 1].map(() => ({ extremes: [0, 0], limits: [0, 0] }));
  parked[1 - measured].limits[1] = yield* bus.readByte(CHANNELS.VSOURCE.limit + 1);

  const nanoOhms = properties.number(reg.SHUNT_PROPERTY) ?? refuseProperty(client, `it needs ${reg.SHUNT_PROPERTY}`);
  const shunt = divide(checked(client, reg.SHUNT_PROPERTY, nanoOhms, between(100, 2 ** 32 - 1)), 100);
  const suppliesMicrovolts = reg.SUPPLIES_MILLIVOLTS.map((millivolts) => millivolts * 1000);
  const mode = choiceOf(client, reg.SUPPLY_PROPERTY, suppliesMicrovolts);
  if (mode !== undefined) {
    yield* change(bus, reg.MODES, 0x03, mode);
    yield* change(bus, reg.ILIM_ADJUST, 0x18, mode << 3);
  }
  const limit = choiceOf(client, 'adi,current-limit-sense-microvolt', reg.LIMITS_MICROVOLTS);
  if (limit !== undefined) yield* change(bus, reg.ILIM_ADJUST, 0xe0, limit << 5);

  const rangeMillivolts = reg.RANGES_MILLIVOLTS[mode ?? storedMode];
  const supplyMillivolts = reg.SUPPLIES_MILLIVOLTS[mode ?? storedMode];
  const limitMicrovolts = reg.LIMITS_MICROVOLTS[limit ?? storedLimit];
  const mostMicrowatts = divideRounded(limitMicrovolts * 1e4, shunt) * rangeMillivolts;
  const circuit = { shunt, rangeMillivolts };
  const senseCode = voltageScale(reg.SENSE_RANGE_MILLIVOLTS * 1000).limitCode(limitMicrovolts);
  yield* bus.writeByte(CHANNELS.VSENSE.limit + 1, senseCode);
  yield* bus.writeByte(CHANNELS.POWER.limit + 1, powerScale(circuit, mostMicrowatts).limitCode(mostMicrowatts));
  const startingLows = [rangeMillivolts, supplyMillivolts];
  parked[1 - measured].extremes[0] = startingLows[1 - measured];
  yield* writeExtremes(bus, CHANNELS.VSOURCE, [startingLows[measured], 0], rangeMillivolts);
  yield* setProtection(client);
  yield* setPins(client);
  return { ...circuit, supplyMillivolts, limitMicrovolts, mostMicrowatts, isMetering, measured, parked };
}
