import type { BoardDescription } from '../hardware/description';
import type { BoardChange } from '../hardware/board-change';
import { Hardware, type HardwareState } from '../hardware/hardware';
import { Signals } from '../hardware/signals';
import { Trace } from '../hardware/trace';
import type { CommandResult } from './console/command';
import type { ParsedLine } from './console/command-table';
import { shellFeature } from './console/shell';
import { probeNewcomers } from '../linux/carry-on';
import { Kernel, type KernelState } from '../linux/kernel';
import type { DrivenChip } from '../linux/driver';
import { Errno } from '../base/errno';
import { InputError } from '../base/input-error';
import type { LogState } from '../base/log';
import { backgroundOrigin, commandOrigin, type Origin } from '../base/origin';
import { copyData } from '../base/plain-data';
import type { Goal, SchedulerState } from '../base/scheduler';
import type { HardwareCall, Task } from '../base/task';
import { SECOND_NS } from '../base/time';
import { World } from '../base/world';
import type { Feature, Subsystem, Succession, SessionEquipment } from './feature';
import { Services, type Offer } from './services';
import { changeOf, succeed } from './succession';

/** Everything that changes while a board runs. With the board's description, it makes the same session again. */
export interface Checkpoint {
  scheduler: SchedulerState;
  random: number;
  log: LogState;
  hardware: HardwareState;
  kernel: KernelState;
  features: Record<string, unknown>;
  /** Only once the board has been edited while it ran. */
  board?: BoardDescription;
}

/** Lets a host that must stay responsive break long work into slices. */
export interface Pacer {
  isSliceOver(): boolean;
  nextSlice(): Promise<void>;
}

/** Gives the answer to a call to real hardware or a file. `proceed` passes the call on. */
export type CallInterceptor = (call: HardwareCall, proceed: () => Promise<unknown>) => Promise<unknown>;

export interface SessionOptions {
  seed?: number;
  /** Only a replay gives one. */
  edition?: number;
  /** Carries on from here instead of booting. */
  checkpoint?: Checkpoint;
  /** What the machine offers to features: serial ports, files. */
  services?: readonly Offer[];
  /** The size of the trace, a power of two. A full one of the usual size takes more memory than all the rest. */
  keptTransfers?: number;
}

/** As on a real board, the chips have power before Linux probes them, and time to convert before anyone looks. */
const POWER_TO_PROBE_NS = SECOND_NS;
const PROBE_TO_READY_NS = 2 * SECOND_NS;
const STEPS_BETWEEN_PACER_CHECKS = 32;

/** A running board, and the one door through which it is changed. */
export class Session {
  readonly seed: number;
  /** False if it carries on from a checkpoint. */
  readonly hasBooted: boolean;
  readonly world: World;
  /** An edit makes these five anew, and each feature's instance. Whoever keeps one must follow `editListeners`. */
  board!: BoardDescription;
  hardware!: Hardware;
  signals!: Signals;
  kernel!: Kernel;
  /** The equipment's chips and the board's own, less those that came after its edition. */
  chips!: readonly DrivenChip[];
  readonly services: Services;
  /** Told of each command just before it runs, and so at its virtual time. */
  readonly commandListeners = new Set<(line: ParsedLine) => void>();
  /** Told of each command's result, at the virtual time of its end. */
  readonly resultListeners = new Set<(result: CommandResult) => void>();
  /** Told once an edit has changed the board, before anything runs on it. It was asked for at `askedNs`. */
  readonly editListeners = new Set<(change: BoardChange, askedNs: number) => void>();
  /** Whether its board is no longer the one that it started with. */
  isEdited: boolean;
  /** No checkpoint can be taken meanwhile. */
  isBeingEdited = false;
  pacer: Pacer | undefined;
  /** Whether the user wants the running command to stop. Ask only inside an `outside` call, which a replay answers. */
  isInterrupted: (() => boolean) | undefined;
  /** Each stands between the session and those added before it. A recorder listens in, and a replay answers. */
  readonly callInterceptors = new Set<CallInterceptor>();
  private readonly features: readonly Feature[];
  private subsystems = new Map<Feature, Subsystem>();
  private queueTail: Promise<unknown> = Promise.resolve();
  private beingMade: Feature | undefined;
  private turnsTaken = 0;

  constructor(
    readonly equipment: SessionEquipment,
    board: BoardDescription,
    { seed = 0, edition, checkpoint, services = [], keptTransfers }: SessionOptions = {},
  ) {
    this.seed = seed;
    this.hasBooted = !checkpoint;
    this.isEdited = checkpoint?.board !== undefined;
    this.features = [shellFeature, ...equipment.features];
    this.services = new Services(this.features.flatMap((feature) => feature.services ?? []));
    this.services.offer(...services);
    this.world = new World(seed, edition);
    this.build(checkpoint?.board ?? board, new Trace(keptTransfers));
    if (checkpoint) this.restore(checkpoint);
    else this.boot();
  }

  get edition(): number {
    return this.world.edition;
  }

  get nowNs(): number {
    return this.world.scheduler.nowNs;
  }

  use<Instance extends Subsystem>(feature: Feature<Instance>): Instance {
    const user = this.beingMade;
    if (user && feature.name !== shellFeature.name && !user.requires?.includes(feature)) {
      throw new Error(`the feature "${user.name}" uses "${feature.name}", so it must list that under "requires"`);
    }
    const instance = this.subsystems.get(feature);
    if (!instance) throw new Error(`this session has no instance of the feature "${feature.name}"`);
    return instance as Instance;
  }

  parse(line: string): ParsedLine {
    return this.use(shellFeature).commands.parse(line);
  }

  /**
   * Runs one console line, after those before it. The clock moves by as much as the command takes. Once `isInterrupted`,
   * a `sleep` or a waiting `expect` fails with EINTR. So does a line that has not begun. Any other finishes, so that
   * no transfer is cut short.
   */
  execute(given: string | ParsedLine, isInterrupted?: () => boolean): Promise<CommandResult> {
    return this.inTurn(async () => {
      const parsed = typeof given === 'string' ? this.parse(given) : given;
      const { text: line, traits } = parsed;
      if (isInterrupted?.()) return { command: line, output: '', error: { code: 'EINTR', message: 'not run' }, traits };
      const { scheduler } = this.world;
      await this.run(scheduler.nowNs);
      const job = scheduler.start(this.command(parsed, isInterrupted), commandOrigin(line));
      await this.run(job, traits.waitsNs === undefined ? undefined : isInterrupted);
      if (!job.done) {
        scheduler.interrupt(job, new Errno('EINTR', 'interrupted'));
        await this.run(job);
      }
      return job.result();
    });
  }

  /** Like `execute`, but makes no promise unless it has to wait. That matters to a long script. */
  executeSoon(line: string): CommandResult | Promise<CommandResult> {
    const { scheduler } = this.world;
    if (this.turnsTaken > 0 || this.pacer || scheduler.run(scheduler.nowNs) !== 'reached') return this.execute(line);
    const job = scheduler.start(this.command(this.parse(line)), commandOrigin(line));
    if (scheduler.run(job) === 'reached') return job.result();
    return this.inTurn(() => this.run(job).then(() => job.result()));
  }

  /** The same, at once, for a caller with nothing else under way and no real hardware. */
  executeNow(line: string): CommandResult {
    this.runNow(this.nowNs);
    return this.finishNow(this.command(this.parse(line)), commandOrigin(line));
  }

  /** Lets the board run until `timeNs`. */
  advanceTo(timeNs: number): Promise<void> {
    return this.inTurn(async () => this.run(Math.max(Math.round(timeNs), this.nowNs)));
  }

  /** Runs on to the next moment at which a checkpoint can be taken, and calls `work` there. */
  whenIdle<T>(work: () => T): Promise<T> {
    return this.inTurn(async () => {
      await this.run('idle');
      return work();
    });
  }

  /** What it would do to the running board to become this one. */
  changeTo(board: BoardDescription): BoardChange {
    return changeOf(this, board);
  }

  /**
   * Changes the running board into one that differs by an edit, after the commands before it. All that the edit does
   * not touch keeps its state. The caller has made sure that the board can start. It gives false, having done
   * nothing, if `isTooEarly` says so when its turn comes.
   */
  edit(board: BoardDescription, isTooEarly?: () => boolean): Promise<boolean> {
    return this.inTurn(async () => {
      if (isTooEarly?.()) return false;
      const { scheduler } = this.world;
      await this.run(this.nowNs);
      const [change, askedNs] = [this.changeTo(board), this.nowNs];
      const finish = async (task: Task): Promise<void> => {
        const job = scheduler.start(task, backgroundOrigin('probe'));
        await this.run(job);
        job.result();
      };
      this.isBeingEdited = true;
      try {
        await finish(this.beforeEdit(change));
        await this.run('idle');
        const succession = this.rebuild(board, change);
        for (const listener of this.editListeners) listener(change, askedNs);
        this.world.log.add('note', 'info', change.summary);
        await finish(this.afterEdit(succession));
        return true;
      } finally {
        this.isBeingEdited = false;
      }
    });
  }

  /** Runs a task to its end, at once. It passes the command door by, so a recording does not hold it. */
  perform<T>(task: Task<T>, name: string): T {
    return this.finishNow(task, backgroundOrigin(name));
  }

  /** Throws if a task is in flight; see `whenIdle`. `sleepers` is as for `Scheduler.save`. */
  checkpoint(sleepers: number = 0): Checkpoint {
    const { scheduler, random, log } = this.world;
    const features = [...this.subsystems].map(([{ name }, subsystem]) => [name, subsystem.save?.() ?? null]);
    return {
      scheduler: scheduler.save(sleepers),
      random: random.state,
      hardware: this.hardware.save(),
      log: copyData(log.state),
      kernel: this.kernel.save(),
      features: copyData(Object.fromEntries(features) as Record<string, unknown>),
      ...(this.isEdited && { board: this.board }),
    };
  }

  /** Frees serial ports and the like, once the commands before it are done. */
  close(): Promise<void> {
    return this.inTurn(async () => {
      for (const subsystem of this.subsystems.values()) await subsystem.close?.();
    });
  }

  private command(line: ParsedLine, isInterrupted?: () => boolean): Task<CommandResult> {
    for (const listener of this.commandListeners) listener(line);
    this.isInterrupted = isInterrupted;
    const shell = this.use(shellFeature);
    shell.remember(line);
    const task = shell.run(line, isInterrupted);
    return this.resultListeners.size === 0 ? task : this.reported(task);
  }

  private *reported(task: Task<CommandResult>): Task<CommandResult> {
    const result = yield* task;
    for (const listener of this.resultListeners) listener(result);
    return result;
  }

  private build(board: BoardDescription, trace: Trace): void {
    this.board = board;
    this.chips = [...this.equipment.chips.values(), ...this.equipment.ownChipsOf(board)].filter(
      ({ sinceEdition = 0 }) => sinceEdition <= this.edition,
    );
    const chipsByName = new Map(this.chips.map((chip) => [chip.name, chip]));
    this.hardware = new Hardware(this.world, board, (name) => chipsByName.get(name), trace);
    this.signals = new Signals(this.hardware);
    this.kernel = new Kernel(this.world, this.hardware, this.chips, board);
    this.subsystems = new Map();
    for (const feature of this.features) {
      this.beingMade = feature;
      if (feature.create) this.subsystems.set(feature, feature.create(this));
    }
    this.beingMade = undefined;
  }

  private *beforeEdit(change: BoardChange): Task {
    for (const subsystem of this.subsystems.values()) if (subsystem.beforeEdit) yield* subsystem.beforeEdit(change);
  }

  /**
   * Hardware whose channels have the numbers that the edited board is to have. They are those of its start, so that
   * scripts mean the same on both. While something is tied to bus numbers, channels have their planned ones.
   */
  private numberingFor(board: BoardDescription, { reshapesBuses }: BoardChange): Hardware | undefined {
    if (!reshapesBuses) return this.hardware;
    if (this.hardware.buses.some(({ holdsBusNumbers }) => holdsBusNumbers)) return undefined;
    return new Session(this.equipment, board, { seed: this.seed, edition: this.edition }).hardware;
  }

  private rebuild(board: BoardDescription, change: BoardChange): Succession {
    const { scheduler } = this.world;
    const { hardware, kernel, subsystems } = this;
    const previous = { board: this.board, hardware, kernel, subsystems, scheduler: scheduler.save() };
    const numbered = this.numberingFor(board, change);
    scheduler.dropTimers();
    // As at a start, a new chip has had power for a while when Linux probes it.
    scheduler.nowNs -= POWER_TO_PROBE_NS;
    this.build(board, hardware.trace);
    scheduler.nowNs += POWER_TO_PROBE_NS;
    this.isEdited = true;
    if (numbered) this.hardware.takeNumbersOf(numbered);
    return succeed(previous, this, this.subsystems, change);
  }

  private *afterEdit(succession: Succession): Task {
    yield* probeNewcomers(this, succession.change);
    for (const subsystem of this.subsystems.values()) if (subsystem.afterEdit) yield* subsystem.afterEdit(succession);
  }

  private boot(): void {
    const { nets } = this.hardware;
    const [unknown] = nets.unknownMentions();
    if (unknown) throw new InputError(unknown.place, this.signals.whyNoNet(unknown.name).message);
    nets.start();
    for (const subsystem of this.subsystems.values()) subsystem.powerUp?.();
    this.runNow(POWER_TO_PROBE_NS);
    this.perform(this.kernel.boot(), 'probe');
    for (const subsystem of this.subsystems.values()) subsystem.afterProbe?.();
    this.runNow(Math.ceil(this.nowNs / SECOND_NS) * SECOND_NS + PROBE_TO_READY_NS);
    for (const subsystem of this.subsystems.values()) subsystem.start?.();
    const fault = nets.takeLoop() ?? this.world.takeFailure();
    if (fault) throw new InputError(fault.place ?? this.board.name, fault.reason);
  }

  private restore(checkpoint: Checkpoint): void {
    const { world } = this;
    world.scheduler.nowNs = checkpoint.scheduler.nowNs;
    this.hardware.restore(checkpoint.hardware);
    this.kernel.restore(checkpoint.kernel);
    for (const [{ name }, subsystem] of this.subsystems) {
      const state = checkpoint.features[name] ?? null;
      if (state !== null) subsystem.restore?.(copyData(state));
    }
    world.random.state = checkpoint.random;
    world.log.state = copyData(checkpoint.log);
    world.scheduler.restore(checkpoint.scheduler);
    this.hardware.nets.start();
    for (const subsystem of this.subsystems.values()) subsystem.resume?.();
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queueTail.then(work);
    const leave = (): void => void this.turnsTaken--;
    this.turnsTaken++;
    this.queueTail = result.then(leave, leave);
    return result;
  }

  private finishNow<T>(task: Task<T>, origin: Origin): T {
    const job = this.world.scheduler.start(task, origin);
    this.runNow(job);
    return job.result();
  }

  private reachHardware(call: HardwareCall): Promise<unknown> {
    let proceed = call.call;
    for (const intercept of this.callInterceptors) {
      const inner = proceed;
      proceed = () => intercept(call, inner);
    }
    return proceed();
  }

  private runNow(goal: Goal): void {
    if (this.world.scheduler.run(goal) === 'hardware') throw new Error('real hardware needs Session.execute');
  }

  private async run(goal: Goal, givesUp?: () => boolean): Promise<void> {
    const { scheduler } = this.world;
    while (scheduler.run(goal, this.pacer ? STEPS_BETWEEN_PACER_CHECKS : Infinity) !== 'reached') {
      if (scheduler.pendingCall) {
        await this.reachHardware(scheduler.pendingCall.call).then(
          (answer) => scheduler.answer(answer),
          (error: unknown) => scheduler.answer(error, true),
        );
      } else if (this.pacer?.isSliceOver()) {
        await this.pacer.nextSlice();
        if (givesUp?.()) return;
      }
    }
  }
}
