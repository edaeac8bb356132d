import { formatBytes } from '../../base/numbers';
import { LinkError, type SerialLink } from './link';

const REPLY_TIMEOUT_MS = 1000;
const QUIET_MS = 60;
const DRAIN_ROUNDS = 8;
const DRAIN_BYTES = 1 << 16;
const SHOWN_BYTES = 8;

export function ascii(text: string): number[] {
  return [...text].map((character) => character.charCodeAt(0));
}

/** Bytes as text, with `?` for whatever is not printable. */
export function printable(bytes: readonly number[]): string {
  return bytes.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '?')).join('');
}

function shown(bytes: readonly number[]): string {
  return formatBytes(bytes.slice(0, SHOWN_BYTES)) + (bytes.length > SHOWN_BYTES ? ' ...' : '');
}

export function unexpectedReply(request: readonly number[], reply: readonly number[]): LinkError {
  return new LinkError(`it answered ${shown(reply)} to ${shown(request)}, which its protocol does not allow`);
}

/** Requests and their replies, strictly in turn. Nothing is ever sent twice. */
export class Dialogue {
  constructor(readonly link: SerialLink) {}

  /** Bytes that nobody asked for would be taken for the next reply, so they end the link. */
  async tell(request: readonly number[]): Promise<void> {
    const stray = await this.link.receive(SHOWN_BYTES + 1, 0);
    if (stray.length > 0) throw new LinkError(`it sent ${shown(stray)} unasked`);
    await this.link.send(request);
  }

  async ask(request: readonly number[], replyLength: number): Promise<number[]> {
    await this.tell(request);
    return this.hear(replyLength);
  }

  async hear(length: number): Promise<number[]> {
    const reply = await this.link.receive(length, REPLY_TIMEOUT_MS);
    if (reply.length === length) return reply;
    throw new LinkError(
      reply.length === 0
        ? `it did not answer within ${REPLY_TIMEOUT_MS / 1000} s`
        : `its reply broke off after ${reply.length} of ${length} bytes`,
    );
  }

  async expect(request: readonly number[], expected: readonly number[]): Promise<void> {
    const reply = await this.ask(request, expected.length);
    if (reply.some((byte, index) => byte !== expected[index])) throw unexpectedReply(request, reply);
  }

  /** Discards input until the line is quiet. */
  async drain(): Promise<void> {
    for (let round = 0; round < DRAIN_ROUNDS; round++) {
      if ((await this.link.receive(DRAIN_BYTES, QUIET_MS)).length === 0) return;
    }
    throw new LinkError('it keeps sending data unasked');
  }
}
