import { readMessage, SMBUS_BLOCK_MAX_BYTES, writeMessage, type Message } from '../../../hardware/message';
import type { ErrnoCode } from '../../../base/errno';
import { hex } from '../../../base/numbers';
import { LONGEST_MESSAGE_BYTES, MOST_MESSAGES } from '../../../session/console/i2c-dev';
import { completed, failed, locateNack, refused } from '../adapter';
import type { AdapterInfo, Aim, BusAdapter, Outcome } from '../adapter';
import { ADDRESS_ALONE, BLOCK_READ, longerThan, type Limit } from '../limits';
import { LinkError } from '../link';
import { channelsBelow, rootOf, type FarBusEntry } from './buses';
import { Ability, blockOnWire, smbusFormOf, type SmbusForm } from './smbus-forms';

/** `held` is for an address that a driver is bound to. */
export type KernelFailure = ErrnoCode | 'held';

/** What a way to a kernel can do on a controller. */
export interface Reach {
  /** Of `Ability`. */
  abilities: number;
  /** A plain transfer can end in a block, with at most this many bytes beside the data. */
  countedBytes: number;
  limits: Limit[];
}

/** A way to a running kernel's I2C buses. Before each use of a bus, it makes sure that `buses` still holds for it. */
export interface KernelAccess {
  buses(): Promise<FarBusEntry[]>;
  reach(bus: number): Promise<Reach>;
  check(bus: number): Promise<void>;
  /** Gives the bytes of each read. */
  plain(aim: Aim, messages: readonly Message[]): Promise<number[][] | KernelFailure>;
  /** Gives the data, less a block's count. */
  smbus(aim: Aim, address: number, form: SmbusForm): Promise<number[] | KernelFailure>;
}

/** Only for the time that the log gives a transfer. The controller has its own. */
const NOMINAL_SPEED_KHZ = 100;
/** Controllers' drivers report a NACK as any of these, and few say which byte it was for. */
const NACKS: readonly KernelFailure[] = ['EIO', 'EREMOTEIO', 'ENODEV'];
/** Its driver claims these, but sends a byte for a quick write, and never starts the read of a block. */
const MCP2221 = { name: 'MCP2221 usb-i2c bridge', lacks: Ability.quick | Ability.readBlock | Ability.blockCall };

export function replacedBus(bus: number): LinkError {
  return new LinkError(`its i2c-${bus} has gone, or is no longer the same bus`);
}

/** A bus of a running Linux, with the channels of the muxes that its kernel drives. */
export class LinuxAdapter implements BusAdapter {
  limits: Limit[] = [];
  private reach: Reach = { abilities: 0, countedBytes: 0, limits: [] };
  private info: AdapterInfo | undefined;

  constructor(
    private readonly kernel: KernelAccess,
    private readonly bus: number,
  ) {}

  async handshake(): Promise<void> {
    const { kernel, bus } = this;
    const buses = await kernel.buses();
    const own = buses.find(({ number }) => number === bus);
    if (!own) {
      const numbers = buses.map(({ number }) => number).sort((a, b) => a - b);
      throw new LinkError(
        `there is no i2c-${bus}; ${numbers.length > 0 ? `it has ${numbers.join(', ')}` : 'it has no I2C bus'}`,
      );
    }
    this.reach = await kernel.reach(bus);
    if (rootOf(own, buses).name.startsWith(MCP2221.name)) this.reach.abilities &= ~MCP2221.lacks;
    this.limits = this.findLimits();
    const wordsWithPec = [[writeMessage(0, [0]), readMessage(0, 3)], [writeMessage(0, [0, 0, 0, 0])]];
    const lacksPec = !wordsWithPec.every((messages) => this.canMake(messages));
    const linux = { bus, channels: channelsBelow(bus, buses) };
    this.info = { identity: own.name, speedKHz: NOMINAL_SPEED_KHZ, pullUps: null, cautions: [], lacksPec, linux };
  }

  async configure(): Promise<AdapterInfo> {
    await this.kernel.check(this.bus);
    return this.info as AdapterInfo;
  }

  async transfer(messages: readonly Message[], aim: Aim = { bus: this.bus, isForced: false }): Promise<Outcome> {
    const [{ address }] = messages;
    const result = await this.attempt(aim, messages);
    if (typeof result !== 'string') return completed(messages, result);
    if (result === 'held') return refused('EBUSY', `a driver of that machine holds ${hex(address)}`);
    if (result === 'EOPNOTSUPP') return refused(result, "the controller's driver does not take such a transfer");
    if (!NACKS.includes(result)) return failed(messages, result);
    const touch = this.reach.abilities & Ability.quick ? writeMessage(address, []) : readMessage(address, 1);
    return locateNack(messages, async () => this.canMake([touch]) && Array.isArray(await this.attempt(aim, [touch])));
  }

  private async attempt(aim: Aim, messages: readonly Message[]): Promise<number[][] | KernelFailure> {
    const reads = await this.send(aim, messages);
    if (typeof reads === 'string') return reads;
    for (const [index, { length, counted }] of messages.filter(({ read }) => read).entries()) {
      const bytes = reads[index] ?? [];
      if (counted && (bytes[0] === 0 || bytes[0] > SMBUS_BLOCK_MAX_BYTES)) return 'EPROTO';
      if (bytes.length !== length + (counted ? bytes[0] : 0))
        throw new LinkError(`it gave ${bytes.length} bytes for a read of another length`);
    }
    return reads;
  }

  /** Some drivers read a block only as an SMBus operation, and ignore the flag that asks for one in a plain transfer. */
  private async send(aim: Aim, messages: readonly Message[]): Promise<number[][] | KernelFailure> {
    const isBlock = messages.some(({ counted }) => counted);
    const form = isBlock || !this.isPlain(messages) ? smbusFormOf(messages, this.reach.abilities) : undefined;
    if (!form) return this.kernel.plain(aim, messages);
    const data = await this.kernel.smbus(aim, messages[0].address, form);
    return typeof data === 'string' ? data : [isBlock ? blockOnWire(messages, form, data) : data];
  }

  private isPlain(messages: readonly Message[]): boolean {
    const { abilities, countedBytes } = this.reach;
    const countable = abilities & Ability.readBlock ? countedBytes : 0;
    return (
      (abilities & Ability.plainI2c) !== 0 &&
      messages.length <= MOST_MESSAGES &&
      messages.every(({ counted, length }) => !counted || length <= countable)
    );
  }

  private canMake(messages: readonly Message[]): boolean {
    return this.isPlain(messages) || smbusFormOf(messages, this.reach.abilities) !== undefined;
  }

  private findLimits(): Limit[] {
    const { abilities, limits } = this.reach;
    const block = (extraBytes: number): Message[] => [writeMessage(0, [0]), readMessage(0, extraBytes, true)];
    const beyond = (what: string, isOfKind: (message: Message) => boolean): Limit => ({
      what,
      covers: (messages) => messages.some(isOfKind) && !this.canMake(messages),
    });
    const isPlain = (abilities & Ability.plainI2c) !== 0;
    return [
      ...(abilities & Ability.quick ? [] : [ADDRESS_ALONE]),
      ...(this.canMake(block(1)) ? [] : [BLOCK_READ]),
      ...(this.canMake(block(1)) && !this.canMake(block(2))
        ? [beyond('read a block with its PEC', ({ counted, length }) => counted && length > 1)]
        : []),
      ...limits,
      isPlain
        ? { ...beyond('make that transfer', () => true), isRare: true }
        : beyond('make a transfer that is none of its SMBus operations', () => true),
      longerThan(LONGEST_MESSAGE_BYTES, LONGEST_MESSAGE_BYTES),
    ];
  }
}
