/** The bytes between QEMU's `railbench-i2c` device and its peer, as docs/reference/qemu-protocol.md gives them. */

const PROTOCOL_VERSION = 1;

const MAGIC = [...'RBI2'].map((letter) => letter.charCodeAt(0));
const GREETING_HEAD_BYTES = MAGIC.length + 2;
const BASE_BYTES = 8;
const REQUEST_BYTES = 3;

const LETTERS = { start: 'S', write: 'W', read: 'R', nack: 'N', stop: 'P', reset: 'X' } as const;
type StepKind = keyof typeof LETTERS;
const KINDS = new Map(Object.entries(LETTERS).map(([kind, letter]) => [letter.charCodeAt(0), kind as StepKind]));

export interface Greeting {
  kind: 'greeting';
  /** Where each controller's registers are, lowest first. A step names a controller by its place in this list. */
  bases: bigint[];
}

export interface Step {
  kind: StepKind;
  controller: number;
  /** The address with its R/W bit, or the byte that is written. */
  value: number;
}

/** The other side is not our device, or not this version of it. */
export class ProtocolError extends Error {}

/** Makes messages of the device's bytes, however they are cut up. */
export class MessageReader {
  private unread: Uint8Array = new Uint8Array(0);
  private offset = 0;
  private controllerCount: number | undefined;

  add(chunk: Uint8Array): void {
    const rest = this.unread.length - this.offset;
    const joined = rest === 0 ? chunk : new Uint8Array(rest + chunk.length);
    if (rest > 0) {
      joined.set(this.unread.subarray(this.offset));
      joined.set(chunk, rest);
    }
    this.unread = joined;
    this.offset = 0;
  }

  /** Undefined until a whole one has come. Throws a ProtocolError, after which the reader is of no use. */
  next(): Greeting | Step | undefined {
    return this.controllerCount === undefined ? this.greeting() : this.step(this.controllerCount);
  }

  private greeting(): Greeting | undefined {
    const { unread } = this;
    if (MAGIC.some((byte, index) => index < unread.length && unread[index] !== byte)) {
      throw new ProtocolError('it did not begin with the greeting of railbench-i2c');
    }
    if (unread.length < GREETING_HEAD_BYTES) return undefined;
    const [version, count] = unread.subarray(MAGIC.length);
    if (version !== PROTOCOL_VERSION) {
      throw new ProtocolError(
        `its device speaks version ${version} of the protocol, and this railbench version ${PROTOCOL_VERSION}; ` +
          'run "railbench qemu-setup" again',
      );
    }
    if (unread.length < GREETING_HEAD_BYTES + count * BASE_BYTES) return undefined;
    const view = new DataView(unread.buffer, unread.byteOffset + GREETING_HEAD_BYTES);
    this.offset = GREETING_HEAD_BYTES + count * BASE_BYTES;
    this.controllerCount = count;
    const bases = Array.from({ length: count }, (_, index) => view.getBigUint64(index * BASE_BYTES, true));
    return { kind: 'greeting', bases };
  }

  private step(controllerCount: number): Step | undefined {
    const { unread, offset } = this;
    if (unread.length - offset < REQUEST_BYTES) return undefined;
    const kind = KINDS.get(unread[offset]);
    const controller = unread[offset + 1];
    if (!kind) throw new ProtocolError(`it sent the unknown request ${unread[offset]}`);
    if (controller >= controllerCount) throw new ProtocolError(`it has no controller ${controller}`);
    this.offset += REQUEST_BYTES;
    return { kind, controller, value: unread[offset + 2] };
  }
}

/** The answer to a greeting: for each controller, whether we take it. */
export function greetingReply(taken: readonly boolean[]): Uint8Array {
  return Uint8Array.from([...MAGIC, PROTOCOL_VERSION, taken.length, ...taken.map(Number)]);
}
