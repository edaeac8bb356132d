import type { Message } from '../../hardware/message';

/** A code, a count, 255 bytes and a PEC. */
const LONGEST_PMBUS_WRITE_BYTES = 258;

/** Transfers that an adapter cannot make exactly as they are asked for. */
export interface Limit {
  /** It follows "cannot". */
  what: string;
  covers(messages: readonly Message[]): boolean;
  /** Ordinary work never meets it, so it is told only when it is met. */
  isRare?: boolean;
}

export function anyMessage(what: string, isCovered: (message: Message) => boolean): Limit {
  return { what, covers: (messages) => messages.some(isCovered) };
}

function isAddressAlone({ read, bytes, length }: Message): boolean {
  return (read ? length : bytes.length) === 0;
}

export const ADDRESS_ALONE = anyMessage('send an address with no data', isAddressAlone);

export const EMPTY_READ = anyMessage('make a read of no bytes', ({ read, length }) => read && length === 0);

export const BLOCK_READ = anyMessage('read a block whose length the chip gives', ({ counted }) => counted);

export const LONG_CHAIN: Limit = {
  what: 'join messages, but for a write of data and then a read',
  covers: ([first, second, third]) =>
    second !== undefined && (third !== undefined || first.read || first.bytes.length === 0 || !second.read),
};

export function longerThan(writtenBytes: number, readBytes: number): Limit {
  const what =
    writtenBytes === readBytes
      ? `carry more than ${readBytes} bytes in a message`
      : `write more than ${writtenBytes} bytes or read more than ${readBytes}`;
  const limit = anyMessage(what, ({ read, bytes, length }) =>
    read ? length > readBytes : bytes.length > writtenBytes,
  );
  return { ...limit, isRare: writtenBytes > LONGEST_PMBUS_WRITE_BYTES };
}
