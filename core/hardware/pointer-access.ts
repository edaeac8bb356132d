import { fromHighFirst, lowBytesFirst } from '../base/numbers';
import type { Task } from '../base/task';
import { readMessage, writeMessage } from './message';
import { pointerBytesOf, type PointerFraming } from './registers';
import type { Smbus } from './smbus';

/** Plain I2C transfers, which unlike SMBus's can carry a register address of two bytes. */

function inWireOrder({ byteOrder }: PointerFraming, highFirst: number[]): number[] {
  return byteOrder === 'big' ? highFirst : highFirst.reverse();
}

export function* readRegister(bus: Smbus, framing: PointerFraming, address: number, bytes: number): Task<number> {
  const answer = readMessage(bus.address, bytes);
  yield* bus.transport.transfer([writeMessage(bus.address, pointerBytesOf(framing, address)), answer]);
  return fromHighFirst(inWireOrder(framing, [...answer.bytes]));
}

export function writeRegister(bus: Smbus, framing: PointerFraming, address: number, bytes: number, raw: number): Task {
  const highFirst = lowBytesFirst(raw, bytes).reverse();
  const message = writeMessage(bus.address, [...pointerBytesOf(framing, address), ...inWireOrder(framing, highFirst)]);
  return bus.transport.transfer([message]);
}
