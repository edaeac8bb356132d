import { readMessage, writeMessage, type Message } from '../../../hardware/message';
import type { Adapter } from '../../../linux/adapter';
import { Errno, errno } from '../../../base/errno';
import { hex } from '../../../base/numbers';
import { usageError } from '../arguments';
import type { Command, CommandContext } from '../command';
import { saying } from '../failure';
import * as dev from '../i2c-dev';
import { parseInteger, parseOptions } from '../options';

const OPTIONS = dev.toolOptions('fva');

/** How a suffix makes each further byte of a write from the one before. */
const FILLERS: Record<string, (byte: number) => number> = {
  '=': (byte) => byte,
  '+': (byte) => (byte + 1) & 0xff,
  '-': (byte) => (byte - 1) & 0xff,
  p: (byte) => {
    const mixed = ((byte ^ 27) + 13) & 0xff;
    return ((mixed << 1) | (mixed >> 7)) & 0xff;
  },
};

function faulty(word: string, cause: string): Errno {
  return new Errno('EINVAL', `Error: ${cause}\nError: faulty argument is '${word}'`);
}

/** The number that `text` starts with, and the rest. */
function leadingNumber(text: string): [number, string] {
  const digits = /^(?:0x[\da-f]+|0[0-7]*|[1-9]\d*)?/i.exec(text)?.[0] ?? '';
  return [parseInteger(digits), text.slice(digits.length)];
}

/** Takes `length` bytes from the front of `words`. */
function takeData(words: string[], length: number): number[] {
  const bytes: number[] = [];
  while (bytes.length < length) {
    const word = words.shift();
    if (word === undefined) throw new Errno('EINVAL', 'Error: Incomplete message');
    const [byte, suffix] = leadingNumber(word);
    if (!(byte <= 0xff)) throw faulty(word, 'Invalid data byte');
    if (suffix !== '' && !FILLERS[suffix[0]]) throw faulty(word, 'Invalid data byte suffix');
    bytes.push(byte);
    while (suffix !== '' && bytes.length < length) bytes.push(FILLERS[suffix[0]](bytes[bytes.length - 1]));
  }
  return bytes;
}

function parseMessages(adapter: Adapter, words: string[], flags: string, warn: CommandContext['warn']): Message[] {
  const messages: Message[] = [];
  let address: number | undefined;
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (messages.length === dev.MOST_MESSAGES)
      throw new Errno('EINVAL', `Error: Too many messages (max: ${dev.MOST_MESSAGES})`);
    if (word[0] !== 'r' && word[0] !== 'w') throw faulty(word, 'Invalid direction');
    const isCounted = word[1] === '?';
    if (isCounted && word[0] === 'w') throw faulty(word, 'variable length not allowed with write');
    const [length, rest] = isCounted ? [1, word.slice(2)] : leadingNumber(word.slice(1));
    if (!(length <= 0xffff)) throw faulty(word, 'Length invalid');
    if (rest !== '') {
      if (rest[0] !== '@') throw faulty(word, 'Unknown separator after length');
      address = dev.addressArgument(i2ctransfer, adapter, rest.slice(1), flags, warn);
      dev.claimAddress(adapter, address, flags);
    }
    if (address === undefined) throw faulty(word, 'No address given');
    messages.push(
      word[0] === 'r' ? readMessage(address, length, isCounted) : writeMessage(address, takeData(words, length)),
    );
  }
  return messages;
}

function verboseLine({ address, read, bytes }: Message, index: number): string {
  const data = bytes.length > 0 ? `, buf ${dev.hexBytes(bytes)}` : '';
  return `msg ${index}: addr ${hex(address)}, ${read ? 'read' : 'write'}, len ${bytes.length}${data}\n`;
}

export const i2ctransfer: Command = {
  name: 'i2ctransfer',
  usage: '[-f] [-y] [-v] [-a] I2CBUS {r|w}LENGTH[@ADDRESS] [DATA...]...',
  summary: 'Sends messages joined by repeated STARTs, as in w1@0x50 0x00 r8',
  expandsBraces: () => true,
  *run({ session, print, warn }, args) {
    const { flags, operands } = parseOptions(i2ctransfer, args, OPTIONS);
    if (operands.length < 2) throw usageError(i2ctransfer);
    const adapter = dev.busArgument(i2ctransfer, session, operands[0]);
    const messages = parseMessages(adapter, operands.slice(1), flags, warn);
    const failure = (reason: string): string => `Error: Sending messages failed: ${reason}`;
    if (messages.some(({ bytes, length }) => Math.max(bytes.length, length) > dev.LONGEST_MESSAGE_BYTES)) {
      throw new Errno('EINVAL', failure(errno('EINVAL').message));
    }
    yield* saying(failure, adapter.transfer(messages));
    messages.forEach((message, index) => {
      if (flags.includes('v')) print(verboseLine(message, index));
      else if (message.read && message.bytes.length > 0) print(`${dev.hexBytes(message.bytes)}\n`);
    });
  },
};
