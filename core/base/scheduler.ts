import { EventQueue } from './event-queue';
import { backgroundOrigin, type Origin } from './origin';
import { HardwareCall, type Task } from './task';
import type { Clock } from './time';

/** A task that has been started. */
export class Job<T = unknown> {
  dueNs = 0;
  sequence = 0;
  heapIndex = 0;
  done = false;
  failed = false;
  /** The task's result or what it threw; before that, what it is resumed with. */
  value: unknown;

  constructor(
    readonly task: Task<T>,
    /** Its transfers carry the text of this in the trace. */
    readonly origin: Origin,
    readonly awaited: boolean,
  ) {}

  result(): T {
    if (this.failed) throw this.value;
    return this.value as T;
  }
}

/** A named alarm. Unlike a sleeping task it survives a checkpoint, so anything periodic hangs on one. */
export class Timer {
  dueNs = 0;
  sequence = 0;
  heapIndex = 0;
  armed = false;

  constructor(
    readonly name: string,
    readonly fire: () => void,
    private readonly queue: EventQueue<Job | Timer>,
  ) {}

  armAt(dueNs: number): void {
    this.cancel();
    this.armed = true;
    this.queue.push(this, dueNs);
  }

  cancel(): void {
    if (this.armed) this.queue.remove(this);
    this.armed = false;
  }
}

export interface SchedulerState {
  nowNs: number;
  timers: { name: string; dueNs: number }[];
}

/** When `run` returns: at a time, when a job is done, or when no task is in flight. */
export type Goal = number | Job | 'idle';

/** Why `run` came back. After `hardware`, answer `pendingCall` and run again. */
export type Pause = 'reached' | 'out-of-steps' | 'hardware';

const SKIPS_PER_STEP = 64;

/** The virtual clock, and everything that waits on it, in order of time and then of sequence. */
export class Scheduler implements Clock {
  nowNs = 0;
  /** The origin of the job that is running. */
  origin: Origin = backgroundOrigin('');
  pendingCall: { job: Job; call: HardwareCall } | undefined;
  /** Called between events, where nothing is half done but the jobs in flight. */
  readonly eventListeners = new Set<() => void>();
  private readonly queue = new EventQueue<Job | Timer>();
  private readonly timers = new Map<string, Timer>();
  private jobsInFlight = 0;
  private answeredJob: Job | undefined;
  private horizonNs = 0;
  private skipsLeft = 0;
  private lookNs = Infinity;
  private look = (_untilNs: number): number => Infinity;

  get idle(): boolean {
    return this.jobsInFlight === 0;
  }

  get jobCount(): number {
    return this.jobsInFlight;
  }

  get nextEventNs(): number {
    return this.queue.nextDueNs;
  }

  /** Starts a task whose result, or failure, the caller collects from the job. */
  start<T>(task: Task<T>, origin: Origin): Job<T> {
    return this.admit(new Job(task, origin, true));
  }

  /** Starts a task in the background. It must handle its own failures. */
  spawn(task: Task, origin: Origin): Job {
    return this.admit(new Job(task, origin, false));
  }

  /** Ends a job's delay now, by throwing `error` into its task. The job must be waiting for nothing but time. */
  interrupt(job: Job, error: Error): void {
    this.queue.remove(job);
    this.queue.push(Object.assign(job, { value: error, failed: true }), this.nowNs);
  }

  /** Makes a timer, in place of any of that name. Make it when the board is built, so that a checkpoint finds it. */
  timer(name: string, fire: () => void): Timer {
    this.timers.get(name)?.cancel();
    const timer = new Timer(name, fire, this.queue);
    this.timers.set(name, timer);
    return timer;
  }

  /**
   * Calls `look` as the clock passes `lookNs`, after all that is due then, and again at each time that it gives. It is
   * told where the clock is bound for. Unlike a timer it is no event and is in no checkpoint, so it must change nothing.
   */
  watch(lookNs: number, look: (untilNs: number) => number): void {
    this.lookNs = lookNs;
    this.look = look;
  }

  /** Lets time pass without suspending the running task, if nothing else is due first. If not, yield the delay. */
  trySkip(durationNs: number): boolean {
    const dueNs = this.nowNs + durationNs;
    if (dueNs > this.horizonNs || dueNs >= this.queue.nextDueNs || this.skipsLeft-- <= 0) return false;
    this.moveTo(dueNs);
    return true;
  }

  run(goal: Goal, maxSteps: number = Infinity): Pause {
    this.horizonNs = typeof goal === 'number' ? goal : Infinity;
    for (let steps = 0; steps < maxSteps; steps++) {
      if (this.pendingCall) return 'hardware';
      const answered = this.answeredJob;
      if (answered) {
        this.answeredJob = undefined;
        this.resume(answered);
      } else if (this.hasReached(goal)) {
        if (typeof goal === 'number' && goal > this.nowNs) this.moveTo(goal);
        return 'reached';
      } else {
        this.runNextEvent();
        if (this.eventListeners.size > 0) for (const listener of this.eventListeners) listener();
      }
    }
    return 'out-of-steps';
  }

  /** Hands the pending outside call its answer, or what it threw. */
  answer(value: unknown, failed: boolean = false): void {
    if (!this.pendingCall) throw new Error('no task is waiting for the outside world');
    this.answeredJob = Object.assign(this.pendingCall.job, { value, failed });
    this.pendingCall = undefined;
  }

  /** `sleepers` is how many jobs the caller knows to do nothing but wait. They are left out. */
  save(sleepers: number = 0): SchedulerState {
    if (this.jobsInFlight > sleepers) throw new Error('a checkpoint needs a moment when no task is in flight');
    const timers = this.queue.inOrder().filter((event) => event instanceof Timer);
    return { nowNs: this.nowNs, timers: timers.map(({ name, dueNs }) => ({ name, dueNs })) };
  }

  restore(state: SchedulerState): void {
    this.nowNs = state.nowNs;
    for (const timer of this.timers.values()) timer.cancel();
    for (const { name, dueNs } of state.timers) this.timers.get(name)?.armAt(dueNs);
  }

  /** Cancels and forgets every timer, for when their owners are about to be made anew. */
  dropTimers(): void {
    for (const timer of this.timers.values()) timer.cancel();
    this.timers.clear();
  }

  private moveTo(timeNs: number): void {
    while (this.lookNs < timeNs) {
      this.nowNs = this.lookNs;
      this.lookNs = this.look(timeNs);
    }
    this.nowNs = timeNs;
  }

  private hasReached(goal: Goal): boolean {
    if (typeof goal === 'number') return this.queue.nextDueNs > goal;
    return goal === 'idle' ? this.idle : goal.done;
  }

  private admit<T>(job: Job<T>): Job<T> {
    this.jobsInFlight++;
    this.queue.push(job, this.nowNs);
    return job;
  }

  private runNextEvent(): void {
    if (this.queue.nextDueNs === Infinity) throw new Error('every task is waiting for a lock that none will release');
    const event = this.queue.pop();
    if (event.dueNs > this.nowNs) this.moveTo(event.dueNs);
    if (event instanceof Job) return this.resume(event);
    event.armed = false;
    event.fire();
  }

  private resume(job: Job): void {
    const { value, failed } = job;
    job.value = undefined;
    job.failed = false;
    this.origin = job.origin;
    this.skipsLeft = SKIPS_PER_STEP;
    let step;
    try {
      step = failed ? job.task.throw(value) : job.task.next(value);
    } catch (error) {
      this.finish(job, error, true);
      if (!job.awaited) throw error;
      return;
    }
    if (step.done) this.finish(job, step.value, false);
    else if (typeof step.value === 'number') this.queue.push(job, this.nowNs + Math.round(step.value));
    else if (step.value instanceof HardwareCall) this.pendingCall = { job, call: step.value };
    else step.value.enqueue(() => this.queue.push(job, this.nowNs));
  }

  private finish(job: Job, value: unknown, failed: boolean): void {
    job.value = value;
    job.failed = failed;
    job.done = true;
    this.jobsInFlight--;
  }
}
