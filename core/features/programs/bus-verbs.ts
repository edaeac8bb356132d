import { Errno, errno } from '../../base/errno';
import { hex } from '../../base/numbers';
import type { Task } from '../../base/task';
import { HIGHEST_I2C_ADDRESS } from '../../board/address';
import { readMessage, writeMessage, type Message } from '../../hardware/message';
import { Smbus } from '../../hardware/smbus';
import type { Adapter } from '../../linux/adapter';
import { hexBytes, LONGEST_MESSAGE_BYTES, MOST_MESSAGES } from '../../session/console/i2c-dev';
import type { Session } from '../../session/session';
import { wholeNumber, type Verb } from './verb';

const MESSAGE = /^(?:w|r(\??)(\d+))@(.+)$/;
export const PEC_WORD = 'pec';

/** A word of data is given as its two bytes, in the order of the wire. */
type Operation = readonly [usage: string, perform: (bus: Smbus, bytes: number[]) => Task<number[] | void>];

function* asBytes(count: 1 | 2, task: Task<number>): Task<number[]> {
  const value = yield* task;
  return count === 1 ? [value] : [value & 0xff, value >> 8];
}

const OPERATIONS = {
  'quick-write': ['', (bus) => bus.quick(false)],
  'quick-read': ['', (bus) => bus.quick(true)],
  'send-byte': ['BYTE', (bus, [byte]) => bus.sendByte(byte)],
  'receive-byte': ['', (bus) => asBytes(1, bus.receiveByte())],
  'write-byte': ['COMMAND BYTE', (bus, [command, byte]) => bus.writeByte(command, byte)],
  'read-byte': ['COMMAND', (bus, [command]) => asBytes(1, bus.readByte(command))],
  'write-word': ['COMMAND LOW HIGH', (bus, [command, low, high]) => bus.writeWord(command, low | (high << 8))],
  'read-word': ['COMMAND', (bus, [command]) => asBytes(2, bus.readWord(command))],
  'process-call': [
    'COMMAND LOW HIGH',
    (bus, [command, low, high]) => asBytes(2, bus.processCall(command, low | (high << 8))),
  ],
  'write-block': ['COMMAND BYTE...', (bus, [command, ...bytes]) => bus.writeBlock(command, bytes)],
  'read-block': ['COMMAND', (bus, [command]) => bus.readBlock(command)],
  'block-process-call': ['COMMAND BYTE...', (bus, [command, ...bytes]) => bus.blockProcessCall(command, bytes)],
  'write-i2c-block': ['COMMAND BYTE...', (bus, [command, ...bytes]) => bus.writeI2cBlock(command, bytes)],
  'read-i2c-block': ['COMMAND COUNT', (bus, [command, count]) => bus.readI2cBlock(command, count)],
} satisfies Record<string, Operation>;

export type SmbusOperation = keyof typeof OPERATIONS;

function adapterNumbered({ kernel }: Session, text: string): Adapter {
  const adapter = kernel.adapters.get(wholeNumber(text));
  if (!adapter) throw errno('ENODEV');
  return adapter;
}

function smbusVerb([usage, perform]: Operation): Verb {
  const isOpen = usage.endsWith('...');
  const fewestBytes = (usage.match(/\w+/g)?.length ?? 0) - Number(isOpen);
  return {
    usage: `BUS ADDRESS [${PEC_WORD}] ${usage}`.trimEnd(),
    takes: [2 + fewestBytes, Infinity],
    *run({ session, print }, [number, address, ...words]) {
      const bus = new Smbus(adapterNumbered(session, number), wholeNumber(address, HIGHEST_I2C_ADDRESS));
      bus.pec = words[0] === PEC_WORD;
      const bytes = words.slice(Number(bus.pec)).map((word) => wholeNumber(word, 0xff));
      if (isOpen ? bytes.length < fewestBytes : bytes.length !== fewestBytes)
        throw new Errno('EINVAL', `it takes ${usage || 'nothing'} after the address`);
      const answer = yield* perform(bus, bytes);
      if (answer) print(`${hexBytes(answer)}\n`);
    },
  };
}

/** The words of a message, for `transfer`. After `r?` comes the number of bytes that the count does not include. */
export function messageWords({ address, read, length, counted, bytes }: Message): string[] {
  if (read) return [`r${counted ? '?' : ''}${length}@${hex(address)}`];
  return [`w@${hex(address)}`, ...bytes.map((byte) => hex(byte))];
}

export function messagesIn(words: readonly string[]): Message[] {
  const messages: Message[] = [];
  for (const word of words) {
    const [, isCounted, length, place] = (MESSAGE.exec(word) ?? []) as (string | undefined)[];
    const last = messages.at(-1);
    if (place !== undefined) {
      const address = wholeNumber(place, HIGHEST_I2C_ADDRESS);
      messages.push(length ? readMessage(address, Number(length), Boolean(isCounted)) : writeMessage(address, []));
    } else if (last && !last.read) last.bytes.push(wholeNumber(word, 0xff));
    else throw new Errno('EINVAL', `"${word}" starts no message; write one as w@0x50 or r2@0x50`);
  }
  const isTooLong = messages.some(({ bytes, length }) => Math.max(bytes.length, length) > LONGEST_MESSAGE_BYTES);
  if (isTooLong || messages.length > MOST_MESSAGES) throw errno('EINVAL');
  return messages;
}

const transfer: Verb = {
  usage: 'BUS (w@ADDRESS BYTE... | rCOUNT@ADDRESS)...',
  takes: [2, Infinity],
  *run({ session, print }, [number, ...words]) {
    const messages = messagesIn(words);
    yield* adapterNumbered(session, number).transfer(messages);
    for (const { read, bytes } of messages) if (read) print(`${hexBytes(bytes)}\n`);
  },
};

/** What i2c-dev does for a program. Whether a driver has the address was settled when the program chose it. */
export const BUS_VERBS = {
  transfer,
  ...(Object.fromEntries(Object.entries(OPERATIONS).map(([name, operation]) => [name, smbusVerb(operation)])) as Record<
    SmbusOperation,
    Verb
  >),
};
