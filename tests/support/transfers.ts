import type { TracedMessage, Transfer } from '../../core/bus/transfer';

/** A transfer from `S 48 W 00 Sr 48 R 19 80* P`, where a star is a NACK. */
export function transferOf(wire: string, header: Partial<Transfer> = {}): Transfer {
  const messages = wire
    .replace(/^S | P$/g, '')
    .split(' Sr ')
    .map((text): TracedMessage => {
      const [address, direction, ...bytes] = text.split(' ');
      return {
        address: parseInt(address, 16),
        read: direction[0] === 'R',
        addressAcked: !direction.endsWith('*'),
        bytes: bytes.map((byte) => parseInt(byte, 16)),
        acks: bytes.map((byte) => !byte.endsWith('*')),
      };
    });
  const defaults = { sequence: 0, timeNs: 0, durationNs: 0, controller: 1, bus: 1, device: null, error: null };
  return { ...defaults, origin: '', messages, ...header };
}
