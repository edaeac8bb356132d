import type { ErrnoCode } from '../base/errno';
import type { Scheduler } from '../base/scheduler';
import { SECOND_NS } from '../base/time';
import { ALERT_RESPONSE_ADDRESS, alertResponder } from './alert-response';
import type { I2cTarget } from './chip';
import type { Device } from './device';
import type { Segment } from './segment';
import { emptyDraft, SYMBOL_ACK, SYMBOL_ADDRESS, SYMBOL_READ, type Trace, type TraceDraft } from './trace';

const GENERAL_CALL_ADDRESS = 0x00;
const DEVICE_ID_ADDRESS = 0x7c;
const BITS_PER_BYTE = 9;
/** Linux's default for an adapter. */
const CONTROLLER_TIMEOUT_NS = SECOND_NS;

/** Stands between the wire and the devices that have faults. */
export interface Interference {
  /** A transfer has been opened. */
  begin(): void;
  targetFor(device: Device, target: I2cTarget): I2cTarget;
}

/**
 * SCL and SDA of one root bus, byte by byte. Lines are open-drain: chips that share an address all take part,
 * any one's ACK counts, and what they send is ANDed. The lists are reused, with counts beside them, for speed.
 */
export class Wire {
  /** Wire time since the START of the open transfer. */
  elapsedNs = 0;
  open = false;
  /** A line was held low for longer than a controller waits. Nothing answers until the next transfer. */
  timedOut = false;
  /**
   * How many bytes follow the first of the write in hand. Null where it only sets up a read, or is a driver's own.
   * Undefined where a controller that works byte by byte has yet to show that.
   */
  announcedDataBytes: number | null | undefined;
  /** Each stands in front of those that were added before it. */
  readonly interferences = new Set<Interference>();
  readonly bitNs: number;
  private readonly draft: TraceDraft;
  private readonly segments: Segment[] = [];
  private segmentCount = 0;
  private readonly addressed: I2cTarget[] = [];
  private addressedCount = 0;
  private readonly awaitingStop: I2cTarget[] = [];
  private awaitingStopCount = 0;
  /** Those that the open transfer may have changed, and whose outputs somebody follows. */
  private readonly followed: Device[] = [];
  private followedCount = 0;

  constructor(
    private readonly top: Segment,
    controller: number,
    speedHz: number,
    private readonly scheduler: Scheduler,
    private readonly trace: Trace,
  ) {
    this.bitNs = Math.round(SECOND_NS / speedHz);
    this.draft = emptyDraft(controller);
  }

  /** Opens a transfer, which the trace will show on Linux bus `bus`. Muxes switch only between transfers. */
  begin(bus: number): void {
    const { draft } = this;
    draft.timeNs = this.scheduler.nowNs;
    draft.origin = this.scheduler.origin.text;
    draft.file = this.scheduler.origin.file;
    draft.bus = bus;
    draft.device = null;
    draft.symbolCount = 0;
    this.open = true;
    this.segmentCount = this.top.collectConnected(this.segments, 0);
    this.timedOut = false;
    if (this.interferences.size > 0) for (const interference of this.interferences) interference.begin();
  }

  /** A chip holds a line low for this long. */
  stretch(durationNs: number): void {
    this.elapsedNs += Math.min(durationNs, CONTROLLER_TIMEOUT_NS);
    if (durationNs >= CONTROLLER_TIMEOUT_NS) this.timedOut = true;
  }

  /** The controller has left the clock low for this long. A chip with an SMBus timeout then waits for a new START. */
  stall(durationNs: number): void {
    for (const device of this.connectedDevices()) {
      const chip = device.current();
      if (durationNs < (chip?.busTimeoutNs?.() ?? Infinity)) continue;
      chip?.i2c?.abandon?.();
      const at = this.addressed.indexOf(this.targetOf(device, chip?.i2c) as I2cTarget);
      if (at >= 0 && at < this.addressedCount) this.addressed[at] = this.addressed[--this.addressedCount];
    }
  }

  /** The devices that the open transfer can reach. */
  connectedDevices(): Device[] {
    const segments = this.segments.slice(0, this.segmentCount);
    return segments.flatMap((segment) => segment.devices.filter((device) => device.present));
  }

  /** A START or repeated START, and the address. True if anything ACKs. */
  start(address: number, reading: boolean): boolean {
    this.elapsedNs += this.bitNs;
    this.addressedCount = 0;
    for (let index = 0; index < this.segmentCount; index++) {
      const segment = this.segments[index];
      const devices = segment.devicesAt(address);
      for (let at = 0; at < devices.length; at++) {
        const device = devices[at];
        if (this.draft.device === null || segment.number === this.draft.bus) this.draft.device = device.name;
        if (device.present) this.offer(this.targetOf(device, device.current()?.i2c), address, reading);
      }
    }
    if (address === ALERT_RESPONSE_ADDRESS) {
      const responder = alertResponder(
        this.connectedDevices(),
        (winner) => (this.followed[this.followedCount++] = winner),
      );
      this.offer(responder, address, reading);
    } else if (address === GENERAL_CALL_ADDRESS || address === DEVICE_ID_ADDRESS) {
      for (const device of this.connectedDevices()) {
        this.offer(this.targetOf(device, device.current()?.sharedTarget?.(address)), address, reading);
      }
    }
    const acked = this.addressedCount > 0;
    this.clock(address | SYMBOL_ADDRESS | (reading ? SYMBOL_READ : 0), acked);
    return acked;
  }

  /** True if the byte is ACKed. A chip that NACKs hears no more until the next START. */
  write(byte: number): boolean {
    let listening = 0;
    for (let index = 0; index < this.addressedCount; index++) {
      const target = this.addressed[index];
      if (target.write(byte)) this.addressed[listening++] = target;
    }
    this.addressedCount = listening;
    this.clock(byte, listening > 0);
    return listening > 0;
  }

  read(ack: boolean): number {
    let byte = 0xff;
    for (let index = 0; index < this.addressedCount; index++) byte &= this.addressed[index].read();
    this.clock(byte, ack);
    return byte;
  }

  /** The controller did not ACK the byte that it read last, after all. An address keeps its ACK, which is the chip's. */
  nackLastRead(): void {
    const { symbols, symbolCount } = this.draft;
    if (!(symbols[symbolCount - 1] & SYMBOL_ADDRESS)) symbols[symbolCount - 1] &= ~SYMBOL_ACK;
  }

  /** Ends the transfer and traces it. Gives its length in time, which the caller lets pass. */
  stop(error: ErrnoCode | null): number {
    const durationNs = (this.elapsedNs += this.bitNs);
    for (let index = 0; index < this.awaitingStopCount; index++) this.awaitingStop[index].stop();
    this.awaitingStopCount = this.addressedCount = this.elapsedNs = 0;
    this.open = false;
    this.draft.durationNs = durationNs;
    this.draft.error = this.timedOut ? 'ETIMEDOUT' : error;
    this.trace.commit(this.draft);
    while (this.followedCount > 0) this.followed[--this.followedCount].outputs.refresh();
    return durationNs;
  }

  private targetOf(device: Device, target: I2cTarget | undefined): I2cTarget | undefined {
    device.noteDisturbance(true);
    if (device.outputs.isFollowed) this.follow(device);
    if (!target || this.interferences.size === 0) return target;
    return [...this.interferences].reduce((inner, interference) => interference.targetFor(device, inner), target);
  }

  private follow(device: Device): void {
    for (let index = 0; index < this.followedCount; index++) if (this.followed[index] === device) return;
    this.followed[this.followedCount++] = device;
  }

  private offer(target: I2cTarget | undefined, address: number, reading: boolean): void {
    if (this.timedOut || !target?.start(reading, address)) return;
    this.addressed[this.addressedCount++] = target;
    for (let index = 0; index < this.awaitingStopCount; index++) if (this.awaitingStop[index] === target) return;
    this.awaitingStop[this.awaitingStopCount++] = target;
  }

  private clock(symbol: number, acked: boolean): void {
    this.draft.symbols[this.draft.symbolCount++] = acked ? symbol | SYMBOL_ACK : symbol;
    this.elapsedNs += BITS_PER_BYTE * this.bitNs;
  }
}
