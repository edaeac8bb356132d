import { range } from '../../base/numbers';
import type { InputSpec, OutputSpec } from '../../hardware/chip-definition';
import type { Field } from '../../hardware/registers';
import { levelInput } from './inputs';

/** `ioN` is what the board applies to a pin, which is pulled up unless it says otherwise. */
function pinInputs(count: number): InputSpec[] {
  return range(count).map((pin) => levelInput(`io${pin}`, 1));
}

/** `pinN` is the level that results, with the chip's own drive. */
export function pinOutputs(count: number): OutputSpec[] {
  return range(count).map((pin) => ({ name: `pin${pin}`, unit: '', senses: `io${pin}` }));
}

/** The part of a definition for pins that Linux has as GPIO lines. */
export function gpioPins(count: number): { inputs: InputSpec[]; outputs: OutputSpec[]; gpioLines: string[] } {
  const outputs = pinOutputs(count);
  return { inputs: pinInputs(count), outputs, gpioLines: outputs.map(({ name }) => name) };
}

export function portCount(pins: number): number {
  return Math.ceil(pins / 8);
}

function pinsOfPort(pins: number, port: number): number[] {
  return range(Math.min(8, pins - 8 * port), 8 * port);
}

export function pinFields(pins: number, port: number, prefix: string): Field[] {
  return pinsOfPort(pins, port)
    .map((pin) => ({ name: `${prefix}${pin}`, bit: pin % 8 }))
    .reverse();
}

/** The byte of a port, from the level of each of its pins. */
export function portByte(pins: number, port: number, levelOf: (pin: number) => number): number {
  return pinsOfPort(pins, port).reduce((byte, pin) => byte | (levelOf(pin) << (pin % 8)), 0);
}

export function pwmOutputs(numbers: readonly number[]): OutputSpec[] {
  return numbers.map((number) => ({ name: `pwm${number}`, unit: '%' }));
}

/** 0 for `pwm1`. */
export function pwmIndex(name: string): number {
  return Number(name.slice('pwm'.length)) - 1;
}
