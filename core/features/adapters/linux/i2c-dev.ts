import { SMBUS_BLOCK_MAX_BYTES, type Message } from '../../../hardware/message';
import { errnoCodeOf } from '../../../base/errno';
import type { AdapterKind, Aim } from '../adapter';
import type { DeviceFile, IoctlData, LinuxFiles } from '../host';
import { LinkError } from '../link';
import { DEVICES_FOLDER, parseBusId, type FarBusEntry } from './buses';
import { LinuxAdapter, replacedBus, type KernelAccess, type KernelFailure, type Reach } from './linux-adapter';
import type { Operation, SmbusForm } from './smbus-forms';

const Request = { address: 0x0703, abilities: 0x0705, force: 0x0706, transfer: 0x0707, pec: 0x0708, smbus: 0x0720 };
const READS = 0x0001;
const IS_COUNTED = 0x0400;
/** Address, flags and length come before a message's pointer, as direction, command and size do before SMBus data's. */
const HEAD_BYTES = 8;
const SMBUS_DATA_BYTES = SMBUS_BLOCK_MAX_BYTES + 2;
const SIZES: Record<Operation, number> = {
  quick: 0,
  receiveByte: 1,
  sendByte: 1,
  readByte: 2,
  writeByte: 2,
  readWord: 3,
  writeWord: 3,
  call: 4,
  readBlock: 5,
  writeBlock: 5,
  blockCall: 7,
  readI2cBlock: 8,
  writeI2cBlock: 8,
};
const PLACE = /^(?:\/dev\/i2c-)?(\d{1,7})$/;

/** An ioctl's structure, with the buffers that it points to behind it. */
class Image implements IoctlData {
  readonly bytes: Uint8Array;
  readonly pointers: number[] = [];
  readonly view: DataView;

  constructor(sizeBytes: number) {
    this.bytes = new Uint8Array(sizeBytes);
    this.view = new DataView(this.bytes.buffer);
  }

  point(at: number, target: number): void {
    this.view.setUint32(at, target, true);
    this.pointers.push(at);
  }

  slice(from: number, length: number): number[] {
    return [...this.bytes.subarray(from, from + length)];
  }
}

function roomFor({ read, bytes, length, counted }: Message): number {
  return read ? length + (counted ? SMBUS_BLOCK_MAX_BYTES : 0) : bytes.length;
}

async function entryOf(files: LinuxFiles, number: number): Promise<FarBusEntry> {
  const folder = `${DEVICES_FOLDER}/i2c-${number}`;
  const [name, mux] = await Promise.all([files.text(`${folder}/name`), files.target(`${folder}/mux_device`)]);
  return { number, name: name.trim(), muxDevice: mux.slice(mux.lastIndexOf('/') + 1) };
}

async function entriesOf(files: LinuxFiles): Promise<FarBusEntry[]> {
  const numbers = (await files.names(DEVICES_FOLDER)).flatMap((id) => parseBusId(id) ?? []);
  return Promise.all(numbers.sort((a, b) => a - b).map((number) => entryOf(files, number)));
}

/** A file is open for one transfer only: the kernel cannot remove a bus, or a mux, while one is. */
class I2cDev implements KernelAccess {
  private known: FarBusEntry[] = [];

  constructor(private readonly files: LinuxFiles) {}

  async buses(): Promise<FarBusEntry[]> {
    return (this.known = await entriesOf(this.files));
  }

  async reach(bus: number): Promise<Reach> {
    const image = new Image(this.files.pointerBytes);
    if (await this.using(bus, (file) => file.ioctl(Request.abilities, image)))
      throw new LinkError(`/dev/i2c-${bus} is no I2C bus`);
    return { abilities: image.view.getUint32(0, true), countedBytes: 2, limits: [] };
  }

  async check(bus: number): Promise<void> {
    const before = this.known.find(({ number }) => number === bus);
    const { name, muxDevice } = await entryOf(this.files, bus);
    if (name !== before?.name || muxDevice !== before.muxDevice) throw replacedBus(bus);
  }

  async plain(aim: Aim, messages: readonly Message[]): Promise<number[][] | KernelFailure> {
    const { pointerBytes } = this.files;
    const [list, stride] = [2 * pointerBytes, HEAD_BYTES + pointerBytes];
    let end = list + stride * messages.length;
    const starts = messages.map((message) => (end += roomFor(message)) - roomFor(message));
    const image = new Image(end);
    image.point(0, list);
    image.view.setUint32(pointerBytes, messages.length, true);
    for (const [index, message] of messages.entries()) {
      const { address, read, bytes, length, counted } = message;
      const at = list + stride * index;
      const head = [address, (read ? READS : 0) | (counted ? IS_COUNTED : 0), roomFor(message)];
      head.forEach((field, position) => image.view.setUint16(at + 2 * position, field, true));
      image.point(at + HEAD_BYTES, starts[index]);
      image.bytes.set(read ? (counted ? [length] : []) : bytes, starts[index]);
    }
    const failure = await this.send(aim, messages[0].address, (file) => file.ioctl(Request.transfer, image));
    return (
      failure ??
      messages.flatMap(({ read, length, counted }, index) =>
        read ? [image.slice(starts[index], length + (counted ? image.bytes[starts[index]] : 0))] : [],
      )
    );
  }

  async smbus(aim: Aim, address: number, form: SmbusForm): Promise<number[] | KernelFailure> {
    const { operation, command, data, length, isRead, hasPec } = form;
    const start = HEAD_BYTES + this.files.pointerBytes;
    const image = new Image(start + SMBUS_DATA_BYTES);
    const isBlock = SIZES[operation] >= SIZES.readBlock;
    // A process call counts as a write.
    image.bytes.set([Number(isRead && data.length === 0), command]);
    image.view.setUint32(4, SIZES[operation], true);
    image.point(HEAD_BYTES, start);
    image.bytes.set(isBlock ? [operation === 'readI2cBlock' ? length : data.length, ...data] : data, start);
    const failure = await this.send(
      aim,
      address,
      async (file) => (hasPec && (await file.ioctl(Request.pec, 1))) || file.ioctl(Request.smbus, image),
    );
    return failure ?? (isBlock ? image.slice(start + 1, image.bytes[start]) : image.slice(start, length));
  }

  /** A plain transfer names its own address, and the kernel would let it past a driver unasked. */
  private send(
    { bus, isForced }: Aim,
    address: number,
    transfer: (file: DeviceFile) => Promise<number>,
  ): Promise<KernelFailure | undefined> {
    return this.using(bus, async (file) => {
      const refusal = await file.ioctl(isForced ? Request.force : Request.address, address);
      if (errnoCodeOf(refusal) === 'EBUSY') return 'held';
      const number = refusal || (await transfer(file));
      if (number === 0) return undefined;
      // An adapter that was unplugged fails in its driver's own way.
      await this.check(bus);
      const code = errnoCodeOf(number);
      if (!code) throw new LinkError(`its driver failed with error ${number}`);
      return code;
    });
  }

  private async using<T>(bus: number, work: (file: DeviceFile) => Promise<T>): Promise<T> {
    await this.check(bus);
    const file = await this.files.open(`/dev/i2c-${bus}`);
    try {
      return await work(file);
    } finally {
      await file.close();
    }
  }
}

export const i2cDevKind: AdapterKind = {
  name: 'i2c-dev',
  title: 'Linux I2C bus',
  place: {
    noun: 'device file',
    example: '/dev/i2c-1',
    fault: (place) => (PLACE.test(place) ? undefined : 'name a Linux I2C bus as /dev/i2c-1'),
  },
  usbIds: [],
  speedsKHz: [],
  switchesPullUps: false,
  recovers: false,
  list: async ({ linux }) =>
    (await entriesOf(linux)).map(({ number, name }) => ({ path: `/dev/i2c-${number}`, label: name, usbId: null })),
  async open({ linux }, place) {
    if (linux.obstacle) throw new LinkError(linux.obstacle);
    const adapter = new LinuxAdapter(new I2cDev(linux), Number(PLACE.exec(place)?.[1]));
    return { port: { close: async () => undefined }, adapter };
  },
};
