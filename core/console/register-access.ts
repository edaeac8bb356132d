import type { Device } from '../bus/device';
import { Smbus } from '../bus/smbus';
import type { Framing, Register } from '../chips/registers';
import type { Session } from '../session/session';
import { Errno } from '../sim/errno';
import { range } from '../sim/numbers';
import { attempt, type Task } from '../sim/task';

const PMBUS_PAGE = { address: 0x00, mask: 0xff };

/** An array for a block. */
export type RegisterValue = number | readonly number[];

/** Reaches one chip's registers with real transfers, in the way that its framing asks for. */
export interface RegisterAccess {
  read(register: Register): Task<RegisterValue>;
  write(register: Register, value: RegisterValue): Task;
  /** Runs `work` with a page or bank selected, and then puts the one from before back. */
  onPage<T>(page: number, work: Task<T>): Task<T>;
}

export class I2cAccess implements RegisterAccess {
  private readonly isBigEndian: boolean;

  constructor(
    private readonly bus: Smbus,
    private readonly framing: Framing,
  ) {
    this.isBigEndian = framing.kind === 'pointer' && framing.byteOrder === 'big';
  }

  *read({ address, bytes }: Register): Task<RegisterValue> {
    const { bus } = this;
    if (this.framing.kind === 'single') return yield* bus.receiveByte();
    if (bytes === 'block') return yield* bus.readBlock(address);
    if (bytes === 1) return yield* bus.readByte(address);
    if (bytes === 2) return yield* this.isBigEndian ? bus.readWordSwapped(address) : bus.readWord(address);
    const data = yield* bus.readI2cBlock(address, bytes);
    return (this.isBigEndian ? data : data.reverse()).reduce((value, byte) => value * 256 + byte, 0);
  }

  write({ address: readAddress, writeAddress: address = readAddress, bytes }: Register, value: RegisterValue): Task {
    const { bus } = this;
    if (typeof value !== 'number') return bus.writeBlock(address, value);
    if (this.framing.kind === 'single') return bus.sendByte(value);
    if (bytes === 0) return bus.sendByte(address);
    if (bytes === 1) return bus.writeByte(address, value);
    if (bytes === 2) return this.isBigEndian ? bus.writeWordSwapped(address, value) : bus.writeWord(address, value);
    const data = range(Number(bytes)).map((index) => Math.floor(value / 256 ** index) % 256);
    return bus.writeI2cBlock(address, this.isBigEndian ? data.reverse() : data);
  }

  *onPage<T>(page: number, work: Task<T>): Task<T> {
    const { bus, framing } = this;
    const selector = framing.kind === 'pmbus' ? PMBUS_PAGE : framing.kind === 'pointer' && framing.pageRegister;
    if (!selector) return yield* work;
    const { address, mask } = selector;
    const before = yield* bus.readByte(address);
    const wanted = (before & ~mask) | ((page * (mask & -mask)) & mask);
    if (wanted === before) return yield* work;
    yield* bus.writeByte(address, wanted);
    try {
      return yield* work;
    } finally {
      yield* attempt(bus.writeByte(address, before));
    }
  }
}

export function registerAccess({ kernel }: Session, device: Device, framing: Framing): RegisterAccess {
  if (framing.kind === 'memory') throw new Errno('EOPNOTSUPP', `${device.name} is a memory; use i2ctransfer`);
  if (framing.kind === 'ports' || !device.segment) {
    throw new Errno('EOPNOTSUPP', `${device.name} is behind ISA ports; use isadump and isaset`);
  }
  const adapter = kernel.adapters.get(device.segment.number);
  if (!adapter) throw new Errno('ENODEV', `bus ${device.segment.number} is not there, since its mux has no driver`);
  const bus = new Smbus(adapter, device.address);
  bus.pec = kernel.clientOf(device)?.bus.pec ?? false;
  return new I2cAccess(bus, framing);
}
