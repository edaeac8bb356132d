import { fromLowFirst, lowBytesFirst, range } from '../../base/numbers';
import type { I2cTarget } from '../../hardware/chip';
import { Model } from '../../hardware/model';
import { quantize } from '../kit/converter';
import * as reg from './registers';

interface State {
  /** What has been stored, by address. */
  memory: Record<number, number>;
  asked: { address: number; bytes: number };
}

/** The first firmware that reads wide registers for the host. */
const USUAL_VERSION = [2, 2, 0];

export class Pt5161lModel extends Model<State> implements I2cTarget {
  readonly i2c: I2cTarget = this;
  private written: number[] = [];
  private answer: number[] = [];

  protected resetState(): State {
    return { memory: { [reg.LOADED_MODULES]: reg.ALL_LOADED, [reg.HEARTBEAT]: 0 }, asked: { address: 0, bytes: 1 } };
  }

  start(reading: boolean): boolean {
    const { memory, asked } = this.state;
    this.answer = reading && this.written[0] === reg.FETCH ? [asked.bytes, ...this.askedBytes()] : [];
    if (reading && asked.address === reg.HEARTBEAT) memory[reg.HEARTBEAT] = (memory[reg.HEARTBEAT] + 1) & 0xff;
    this.written = [];
    return true;
  }

  write(byte: number): boolean {
    this.written.push(byte);
    return true;
  }

  read(): number {
    return this.answer.shift() ?? 0xff;
  }

  stop(): void {
    const [command, count, ...block] = this.written.splice(0);
    if (count < reg.HEADER_BYTES || !(block.length >= count)) return;
    const [form, high, low, ...data] = block.slice(0, count);
    const address = ((form & 1) << 16) | (high << 8) | low;
    if (command === reg.ASK) this.state.asked = { address, bytes: ((form >> 1) & 0x0f) + 1 };
    if (command === reg.STORE) this.store(address, data);
    if (command === reg.STORE && address === reg.MAILBOX_COMMAND) this.serveMailbox(data[0]);
  }

  peek(address: number): number[] | undefined {
    return address === reg.FETCH ? this.askedBytes() : undefined;
  }

  private askedBytes(): number[] {
    return this.bytesAt(this.state.asked.address, this.state.asked.bytes);
  }

  private bytesAt(address: number, count: number): number[] {
    if (address !== reg.TEMPERATURE_CODE) return range(count, address).map((at) => this.state.memory[at] ?? 0);
    const celsiusPerCode = reg.MILLI_CELSIUS_PER_CODE / 1000;
    const code = quantize(
      110 + reg.CODE_AT_110_CELSIUS * celsiusPerCode - this.input('temp1'),
      celsiusPerCode,
      1,
      0x3fe,
    );
    return range(count).map((index) => lowBytesFirst(code, 2)[index] ?? 0);
  }

  private store(address: number, bytes: readonly number[]): void {
    bytes.forEach((byte, index) => (this.state.memory[address + index] = byte));
  }

  private serveMailbox(command: number): void {
    const request = [reg.MEMORY_READ, reg.WIDE_READ].find((one) => one.command === command);
    if (!request) return;
    const address = fromLowFirst(this.bytesAt(request.address, 3));
    const [major = 0, minor = 0, build = 0] = this.context.fitted.numbers('firmware-version') ?? USUAL_VERSION;
    const versionByte = [major, minor, ...lowBytesFirst(build, 2)][address - reg.VERSION] ?? 0;
    this.store(request.answer, request === reg.WIDE_READ ? this.bytesAt(address, request.bytes) : [versionByte]);
    this.store(reg.MAILBOX_COMMAND, [0]);
  }
}
