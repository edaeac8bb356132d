import type { BusDescription } from './description';
import { errno, type ErrnoCode } from '../base/errno';
import { Lock } from '../base/lock';
import type { Origin } from '../base/origin';
import type { Scheduler } from '../base/scheduler';
import type { Task } from '../base/task';
import { SMBUS_BLOCK_MAX_BYTES, type Message } from './message';
import { Segment } from './segment';
import type { Trace } from './trace';
import { Wire } from './wire';

const DEFAULT_SPEED_HZ = 100_000;

/** Takes transfers off the emulated wire, to real hardware. It traces them itself. */
export interface Diversion {
  /** Some address on this bus is a real chip's. */
  readonly reachesRealChips?: boolean;
  /** Something is, or is about to be, tied to a bus number. */
  readonly holdsBusNumbers?: boolean;
  /** The task that carries this transfer, or undefined to leave it to the emulated wire. */
  divert(messages: readonly Message[], bus: number): Task | undefined;
}

function* failAfter(waitNs: number, error: ErrnoCode): Task {
  if (waitNs > 0) yield waitNs;
  throw errno(error);
}

/** One I2C controller. It turns messages into bytes on its wire, and their outcome into Linux's errors. */
export class RootBus {
  readonly number: number;
  readonly speedHz: number;
  readonly segment: Segment = new Segment(this);
  readonly wire: Wire;
  /** Held from a mux selection to the end of the transfer that it is for. */
  readonly lock = new Lock();
  /** The first that takes a transfer carries it. */
  readonly diversions: Diversion[] = [];
  /** An outside controller has it, so nothing of ours is to use it unasked. */
  isLent = false;
  private switcher: Origin | undefined;

  constructor(
    readonly description: BusDescription,
    private readonly scheduler: Scheduler,
    trace: Trace,
  ) {
    this.number = this.segment.number = this.segment.plannedNumber = description.number;
    this.speedHz = description.speedHz ?? DEFAULT_SPEED_HZ;
    this.wire = new Wire(this.segment, this.number, this.speedHz, scheduler, trace);
  }

  get holdsBusNumbers(): boolean {
    return this.diversions.some(({ holdsBusNumbers }) => holdsBusNumbers);
  }

  /** The running task holds the lock already, and is switching a GPIO mux through an expander on this very bus. */
  get isSwitchingMux(): boolean {
    return this.switcher === this.scheduler.origin;
  }

  /** Runs the task that switches a GPIO mux. The caller holds the lock. */
  *switchingMux(task: Task): Task {
    const outer = this.switcher;
    this.switcher = this.scheduler.origin;
    try {
      yield* task;
    } finally {
      this.switcher = outer;
    }
  }

  /** Makes a transfer for Linux bus `bus`. The caller holds the lock. */
  *transfer(messages: readonly Message[], bus: number): Task {
    const rest = this.startTransfer(messages, bus);
    if (typeof rest !== 'number') yield* rest;
    else if (rest > 0) yield rest;
  }

  /**
   * The same for a running task, which then needs no task below it. It does at once all that it can, and gives what is
   * left: a task to run, or the nanoseconds to wait.
   */
  startTransfer(messages: readonly Message[], bus: number): Task | number {
    for (let index = 0; index < this.diversions.length; index++) {
      const diverted = this.diversions[index].divert(messages, bus);
      if (diverted) return diverted;
    }
    if (this.wire.open) throw errno('EBUSY');
    this.wire.begin(bus);
    let error: ErrnoCode | null = null;
    for (let index = 0; index < messages.length && error === null; index++) {
      const isUsersWrite = !messages[0].byDriver && messages[index + 1]?.read !== true;
      this.wire.announcedDataBytes = isUsersWrite ? messages[index].bytes.length - 1 : null;
      error = this.exchange(messages[index]);
    }
    const durationNs = this.wire.stop(error);
    const waitNs = this.scheduler.trySkip(durationNs) ? 0 : durationNs;
    return error ? failAfter(waitNs, error) : waitNs;
  }

  private exchange({ address, read, bytes, length, counted }: Message): ErrnoCode | null {
    const { wire } = this;
    if (!wire.start(address, read)) return wire.timedOut ? 'ETIMEDOUT' : 'ENXIO';
    if (!read) {
      for (let index = 0; index < bytes.length; index++) {
        if (!wire.write(bytes[index])) return this.description.dataNackError ?? 'EIO';
      }
      return null;
    }
    let remaining = length;
    if (counted) {
      const count = wire.read(true);
      if (count === 0 || count > SMBUS_BLOCK_MAX_BYTES) return 'EPROTO';
      bytes.push(count);
      remaining += count - 1;
    }
    while (remaining-- > 0) bytes.push(wire.read(remaining > 0));
    return null;
  }
}
