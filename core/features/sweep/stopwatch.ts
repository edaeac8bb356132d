import { demoKind } from '../adapters/kinds';
import { benchFeature } from '../bench/feature';
import { withServices } from '../bench/ports/services';
import { Service } from '../../session/services';
import type { Session } from '../../session/session';
import { Edition } from '../../base/edition';
import { Errno } from '../../base/errno';
import { orElse, outside, type Task } from '../../base/task';
import { MILLISECOND_NS, SECOND_NS } from '../../base/time';

export interface SignalHold {
  isInterrupted(): Promise<boolean>;
  release(): void;
}

/** Keeps Ctrl+C and its like from ending the program, until released. */
export const signalService = new Service<() => SignalHold>('signals');

/** How much of a wait passes before it looks for an interruption. */
const WALL_SLICE_NS = 100 * MILLISECOND_NS;
const VIRTUAL_SLICE_NS = 10 * SECOND_NS;

/**
 * The time of one run, and its interruption. Physical chips live on the wall clock, so with any on the bench that clock
 * counts. All that it learns of the machine comes through `outside`, so a replay stops at the same step.
 */
export class Stopwatch {
  private readonly isOnWall: boolean;
  private hold: SignalHold | undefined;
  private startNs = 0;

  constructor(private readonly session: Session) {
    const bench = session.use(benchFeature);
    this.isOnWall = bench.realDevices.some((device) => bench.linkOf(device).kind !== demoKind.name);
  }

  /** No signal ends the program before `work` has. */
  *holdingSignals<T>(work: Task<T>): Task<T> {
    yield* this.ask('hold signals', () => void (this.hold = this.session.services.find(signalService)?.()));
    try {
      return yield* work;
    } finally {
      this.hold?.release();
    }
  }

  *start(): Task {
    this.startNs = 0;
    this.startNs = yield* this.elapsedNs();
  }

  *elapsedNs(): Task<number> {
    return (this.isOnWall ? yield* this.wallNsAfter(0) : this.session.nowNs) - this.startNs;
  }

  *wait(durationNs: number): Task {
    yield* this.waitUntil((yield* this.elapsedNs()) + durationNs);
  }

  /** A short wait, which nothing interrupts. */
  *pause(durationNs: number): Task {
    yield durationNs;
    if (this.isOnWall && this.session.edition >= Edition.BusyChips)
      yield* this.wallNsAfter((yield* this.wallNsAfter(0)) + durationNs);
  }

  /** Gives the time at which it ended. Throws EINTR once the user has interrupted, even with no time left to wait. */
  *waitUntil(dueNs: number): Task<number> {
    for (let nowNs = yield* this.elapsedNs(); ;) {
      yield* this.stopIfInterrupted();
      if (nowNs >= dueNs) return nowNs;
      const sliceNs = Math.min(dueNs - nowNs, this.isOnWall ? WALL_SLICE_NS : VIRTUAL_SLICE_NS);
      yield sliceNs;
      const untilNs = this.startNs + nowNs + sliceNs;
      nowNs = (this.isOnWall ? yield* this.wallNsAfter(untilNs) : this.session.nowNs) - this.startNs;
    }
  }

  *stopIfInterrupted(): Task {
    const isAsked = async (): Promise<boolean> =>
      (await this.hold?.isInterrupted()) === true || this.session.isInterrupted?.() === true;
    if (yield* this.ask('is it interrupted', isAsked)) throw new Errno('EINTR', 'interrupted');
  }

  /** A script on a recording's board may run where that has no answer, which is no reason to stop. */
  private *ask(label: string, question: () => Promise<boolean> | undefined): Task<boolean> {
    const answer = outside(label, async () => ({ value: (await question()) ?? false }));
    return (yield* orElse(answer, { value: false })).value;
  }

  /** The wall clock, once it has reached `untilNs`. */
  private wallNsAfter(untilNs: number): Task<number> {
    return withServices(this.session, 'the wall clock', async (services) => {
      const owedMs = untilNs / MILLISECOND_NS - services.nowMs();
      if (owedMs > 0) await services.wait(owedMs);
      return Math.round(services.nowMs() * MILLISECOND_NS);
    });
  }
}
