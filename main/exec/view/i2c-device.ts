import { errno } from '../../../core/base/errno';
import { hex } from '../../../core/base/numbers';
import { HIGHEST_I2C_ADDRESS } from '../../../core/board/address';
import { messageWords, PEC_WORD } from '../../../core/features/programs/bus-verbs';
import { readMessage, SMBUS_BLOCK_MAX_BYTES, writeMessage, type Message } from '../../../core/hardware/message';
import type { Adapter } from '../../../core/linux/adapter';
import { LONGEST_MESSAGE_BYTES, MOST_MESSAGES } from '../../../core/session/console/i2c-dev';
import { parseInteger } from '../../../core/session/console/options';
import type { Control, OpenFile } from '../fuse/entries';
import { longAt, numberBody } from '../fuse/packets';
import { Caller } from './caller';
import type { ProgramDoor } from './door';
import { Held } from './held';
import { SMBUS_CALLS } from './smbus-call';

/** From <linux/i2c-dev.h> and <linux/i2c.h>. */
const Ioctl = {
  RETRIES: 0x701,
  TIMEOUT: 0x702,
  SLAVE: 0x703,
  TENBIT: 0x704,
  FUNCS: 0x705,
  SLAVE_FORCE: 0x706,
  RDWR: 0x707,
  PEC: 0x708,
  SMBUS: 0x720,
} as const;
const Flag = { READ: 0x1, TEN_BITS: 0x10, COUNTED: 0x400 } as const;
/** Plain I2C, PEC and every SMBus operation, as the console's `i2cdetect -F` lists them. */
const FUNCTIONS = 0x0fff8009;
const HIGHEST_TEN_BIT_ADDRESS = 0x3ff;
const HIGHEST_INT = 2 ** 31 - 1;

const bytesIn = (line: string): number[] => line.match(/\S+/g)?.map(parseInteger) ?? [];

function pointerAt(bytes: Buffer, offset: number, { wordBytes }: Control): number {
  return wordBytes === 8 ? longAt(bytes, offset) : bytes.readUInt32LE(offset);
}

/** /dev/i2c-N, while a program has it open. */
export class OpenI2cDevice implements OpenFile {
  readonly isStream = true;
  private readonly caller = new Caller();
  private readonly adapter: Held<Adapter>;
  private address = 0;
  private hasTenBits = false;
  private usesPec = false;

  constructor(
    private readonly door: ProgramDoor,
    number: number,
  ) {
    this.adapter = new Held(door.session, () => door.session.kernel.adapters.get(number));
  }

  async read(thread: number, _offset: number, countBytes: number): Promise<Uint8Array> {
    const message = readMessage(this.target(), Math.min(countBytes, LONGEST_MESSAGE_BYTES));
    return Buffer.from((await this.transfer(thread, [message]))[0]);
  }

  async write(thread: number, _offset: number, bytes: Buffer): Promise<number> {
    const message = writeMessage(this.target(), [...bytes.subarray(0, LONGEST_MESSAGE_BYTES)]);
    await this.transfer(thread, [message]);
    return message.bytes.length;
  }

  control(thread: number, control: Control): number | Promise<number> {
    const { code, argument } = control;
    switch (code) {
      case Ioctl.SMBUS:
        return this.smbus(thread, control);
      case Ioctl.RDWR:
        return this.combined(thread, control);
      case Ioctl.SLAVE:
      case Ioctl.SLAVE_FORCE:
        if (argument > (this.hasTenBits ? HIGHEST_TEN_BIT_ADDRESS : HIGHEST_I2C_ADDRESS)) throw errno('EINVAL');
        if (code === Ioctl.SLAVE && this.adapter.get().isBusy(argument)) throw errno('EBUSY');
        this.address = argument;
        return 0;
      case Ioctl.FUNCS:
        this.caller.is(thread).poke(argument, numberBody(FUNCTIONS, control.wordBytes));
        return 0;
      case Ioctl.TENBIT:
        this.hasTenBits = argument !== 0;
        return 0;
      case Ioctl.PEC:
        this.usesPec = argument !== 0;
        return 0;
      // Linux retries only after lost arbitration, which no bus here has. The timeout stays the board's.
      case Ioctl.RETRIES:
      case Ioctl.TIMEOUT:
        if (argument > HIGHEST_INT / (code === Ioctl.TIMEOUT ? 10 : 1)) throw errno('EINVAL');
        return 0;
      default:
        throw errno('ENOTTY');
    }
  }

  close(): void {
    this.adapter.release();
    this.caller.forget();
  }

  private target(): number {
    if (this.hasTenBits) throw errno('EOPNOTSUPP');
    if (this.address > HIGHEST_I2C_ADDRESS) throw errno('EINVAL');
    return this.address;
  }

  /** Gives the bytes of each read. */
  private async transfer(thread: number, messages: readonly Message[]): Promise<number[][]> {
    const { name } = this.caller.is(thread);
    const output = await this.door.call(name, 'transfer', this.adapter.get().number, ...messages.flatMap(messageWords));
    return output.split('\n').map(bytesIn);
  }

  private async smbus(thread: number, control: Control): Promise<number> {
    const caller = this.caller.is(thread);
    const request = caller.peek(control.argument, 8 + control.wordBytes);
    const [direction, command] = request;
    const dataAddress = pointerAt(request, 8, control);
    const call = SMBUS_CALLS.at(request.readUInt32LE(4))?.at(direction);
    if (!call || (dataAddress === 0 && !call.needsNoData)) throw errno('EINVAL');
    const given = call.given(command, (sizeBytes) => [...caller.peek(dataAddress, sizeBytes)]);
    const words = [hex(this.target()), ...(this.usesPec ? [PEC_WORD] : []), ...given.map((byte) => hex(byte))];
    const output = await this.door.call(caller.name, call.operation, this.adapter.get().number, ...words);
    if (call.answer) caller.is(thread).poke(dataAddress, Buffer.from(call.answer(bytesIn(output))));
    return 0;
  }

  private async combined(thread: number, control: Control): Promise<number> {
    const { argument, wordBytes } = control;
    const caller = this.caller.is(thread);
    const request = caller.peek(argument, wordBytes + 4);
    const [listAddress, count] = [pointerAt(request, 0, control), request.readUInt32LE(wordBytes)];
    if (listAddress === 0 || count === 0 || count > MOST_MESSAGES) throw errno('EINVAL');
    const legs = Array.from({ length: count }, (_, index) => {
      const leg = caller.peek(listAddress + index * (8 + wordBytes), 8 + wordBytes);
      const bufferAddress = pointerAt(leg, 8, control);
      return { bufferAddress, message: this.messageOf(leg, bufferAddress) };
    });
    const answers = await this.transfer(
      thread,
      legs.map(({ message }) => message),
    );
    for (const [index, { bufferAddress }] of legs.filter(({ message }) => message.read).entries())
      caller.is(thread).poke(bufferAddress, Buffer.from(answers[index]));
    return count;
  }

  /** Like a BMC's controllers, it passes over the flags that bend the protocol. */
  private messageOf(leg: Buffer, bufferAddress: number): Message {
    const [address, flags, length] = [0, 2, 4].map((offset) => leg.readUInt16LE(offset));
    if (flags & Flag.TEN_BITS) throw errno('EOPNOTSUPP');
    if (address > HIGHEST_I2C_ADDRESS || length > LONGEST_MESSAGE_BYTES) throw errno('EINVAL');
    const bytes = [...this.caller.peek(bufferAddress, length)];
    if (!(flags & Flag.COUNTED)) return flags & Flag.READ ? readMessage(address, length) : writeMessage(address, bytes);
    // The first byte says how many are read besides the counted ones: the count itself, and perhaps a PEC.
    const [besides = 0] = bytes;
    if (!(flags & Flag.READ) || besides === 0 || length < besides + SMBUS_BLOCK_MAX_BYTES) throw errno('EINVAL');
    return readMessage(address, besides, true);
  }
}
