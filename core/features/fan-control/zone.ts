import { Errno } from '../../base/errno';
import { clamp } from '../../base/numbers';
import { attempt, type Task } from '../../base/task';
import type { EventLog } from '../bmc/events';
import type { FanZone } from '../bmc/fan-zone';
import { emptyMemory, pidOutput, stepwiseOutput, type LoopMemory } from './arithmetic';
import type { BoundInput, BoundLoop } from './binding';
import { isStepwise, type OutputConfig, type ZoneConfig } from './config';
import { demandOf, type Demand, type Vote } from './demand';
import { LARGEST_COEFFICIENT } from './numbers';
import type { Outputs } from './outputs';
import type { Sensors } from './sensors';

const FAILED_WRITES_TO_REPORT = 3;
/** What a stepwise loop goes by while none of its inputs has a value. */
const NO_READING = -Number.MAX_VALUE;

export interface LoopState extends LoopMemory {
  /** Its inputs taken together, before hysteresis. */
  reading: number | null;
  setpoint: number;
}

interface InputState {
  value: number | null;
  failure: string | null;
}

interface OutputState {
  /** Null if the next cycle must write, whatever the duty. */
  written: number | null;
  failures: number;
}

export interface ZoneState {
  dutyPercent: number;
  manualPercent: number | null;
  /** Why it is at its failsafe speed, if it is. */
  failsafe: string | null;
  demand: Demand;
  sinceThermalsMs: number;
}

export interface SavedZone extends ZoneState {
  loops: [string, LoopState][];
  inputs: [string, InputState][];
  outputs: [string, OutputState][];
}

export interface ZoneOwner {
  readonly sensors: Sensors;
  readonly outputs: Outputs;
  readonly log: EventLog;
  boundIn(zone: string): readonly BoundLoop[];
  setpointOf(bound: BoundLoop): number;
}

const isFanLoop = ({ loop }: BoundLoop): boolean => loop.config.kind === 'fan';

function entryOf<T>(entries: Map<string, T>, key: string, make: () => T): T {
  if (!entries.has(key)) entries.set(key, make());
  return entries.get(key) as T;
}

/** Its thermal loops make one demand, which is the setpoint of its fan loops. Those give the duties. */
export class PidZone implements FanZone {
  readonly name: string;
  state: ZoneState;
  loops = new Map<string, LoopState>();
  private inputs = new Map<string, InputState>();
  private outputs = new Map<string, OutputState>();

  constructor(
    readonly config: ZoneConfig,
    private readonly owner: ZoneOwner,
  ) {
    this.name = config.name;
    const demand = { value: config.leastDemand, leaders: [] };
    this.state = {
      dutyPercent: 0,
      manualPercent: null,
      failsafe: null,
      demand,
      sinceThermalsMs: config.thermalPeriodMs,
    };
  }

  get mode(): FanZone['mode'] {
    return this.state.manualPercent !== null ? 'manual' : this.state.failsafe !== null ? 'failsafe' : 'auto';
  }

  get bound(): readonly BoundLoop[] {
    return this.owner.boundIn(this.name);
  }

  get sensorNames(): FanZone['sensorNames'] {
    const namesOf = (isWanted: (bound: BoundLoop) => boolean): string[] => [
      ...new Set(this.bound.filter(isWanted).flatMap(({ inputs }) => inputs.map(({ name }) => name))),
    ];
    return {
      fans: namesOf(isFanLoop),
      pid: namesOf((bound) => !isFanLoop(bound) && !isStepwise(bound.loop.config)),
      stepwise: namesOf(({ loop }) => isStepwise(loop.config)),
    };
  }

  save(): SavedZone {
    return { ...this.state, loops: [...this.loops], inputs: [...this.inputs], outputs: [...this.outputs] };
  }

  restore({ loops, inputs, outputs, ...state }: SavedZone): void {
    this.state = state;
    this.loops = new Map(loops);
    this.inputs = new Map(inputs);
    this.outputs = new Map(outputs);
  }

  /** For when a chip may have lost its setting. */
  rewrite(): void {
    for (const output of this.outputs.values()) output.written = null;
  }

  /** One period of the fan loops. The thermal loops run in some of them. */
  *cycle(): Task {
    const { state, config, bound } = this;
    const fanLoops = bound.filter(isFanLoop);
    const runsThermals = state.sinceThermalsMs >= config.thermalPeriodMs;
    state.sinceThermalsMs += config.fanPeriodMs - (runsThermals ? config.thermalPeriodMs : 0);
    let duties = fanLoops.map(() => state.manualPercent ?? 0);
    if (state.manualPercent === null) {
      for (const { inputs } of runsThermals ? bound : fanLoops) for (const input of inputs) yield* this.read(input);
      if (runsThermals)
        state.demand = demandOf(
          config,
          bound.flatMap((one) => (isFanLoop(one) ? [] : this.vote(one))),
        );
      const leastPercent = this.judgeFailures();
      duties = fanLoops.map((one) => Math.max(this.fanOutput(one), leastPercent));
    }
    state.dutyPercent = state.manualPercent ?? clamp(Math.max(0, ...duties), 0, 100);
    for (const [index, { outputs }] of fanLoops.entries()) {
      for (const output of outputs) yield* this.write(output, duties[index], runsThermals);
    }
  }

  private *read(input: BoundInput): Task {
    const { sensors } = this.owner;
    const { value, failure } = input.sysfsPath ? yield* sensors.readFile(input.sysfsPath) : sensors.look(input);
    const known = entryOf(this.inputs, input.name, () => ({ value: null, failure: null }));
    if (value !== undefined) known.value = value && clamp(value, -LARGEST_COEFFICIENT, LARGEST_COEFFICIENT);
    known.failure = failure ?? null;
  }

  private valuesOf({ inputs, loop }: BoundLoop): number[] {
    return inputs.flatMap(({ name, marginZero }) => {
      const value = this.inputs.get(name)?.value ?? null;
      if (value === null) return [];
      return loop.config.kind === 'margin' && marginZero !== undefined ? marginZero - value : value;
    });
  }

  private memoryOf({ name }: BoundLoop, reading: number | null, setpoint: number): LoopState {
    const memory = entryOf(this.loops, name, () => ({ ...emptyMemory(), reading, setpoint }));
    return Object.assign(memory, { reading, setpoint });
  }

  private vote(bound: BoundLoop): Vote {
    const { config, coefficients } = bound.loop;
    const values = this.valuesOf(bound);
    const together =
      config.kind === 'powersum'
        ? values.reduce((sum, value) => sum + value, 0)
        : (config.kind === 'margin' ? Math.min : Math.max)(...values);
    const reading = values.length > 0 ? together : null;
    const setpoint = this.owner.setpointOf(bound);
    const memory = this.memoryOf(bound, reading, setpoint);
    const output = isStepwise(config)
      ? stepwiseOutput(coefficients, memory, reading ?? NO_READING)
      : pidOutput(coefficients, config, memory, reading ?? setpoint, setpoint);
    return { loop: bound.name, output, isCeiling: config.kind === 'ceiling' };
  }

  /** It goes by the slowest of its fans that turn. */
  private fanOutput(bound: BoundLoop): number {
    const turning = this.valuesOf(bound).filter((rpm) => rpm > 0);
    const [rpm, setpoint] = [turning.length > 0 ? Math.min(...turning) : 0, this.state.demand.value];
    return pidOutput(bound.loop.coefficients, bound.loop.config, this.memoryOf(bound, rpm, setpoint), rpm, setpoint);
  }

  /** Gives the least duty that the failed inputs allow. */
  private judgeFailures(): number {
    const { state, config, bound } = this;
    const failed = new Map<string, number>();
    for (const { inputs, loop } of bound) {
      for (const { name } of inputs) {
        if (this.inputs.get(name)?.failure)
          failed.set(name, Math.max(failed.get(name) ?? 0, loop.config.failsafePercent));
      }
    }
    if (failed.size > 0)
      for (const { inputs } of bound) for (const one of inputs) if (one.isExcused) failed.delete(one.name);
    const [first] = failed.keys();
    const cause = first === undefined ? null : `${first} ${this.inputs.get(first)?.failure}`;
    if ((cause === null) !== (state.failsafe === null)) {
      this.owner.log.transition(cause !== null, 'warning', this.name, 'failsafe', cause ?? '');
    }
    state.failsafe = cause;
    return Math.max(-Infinity, ...[...failed.values()].map((percent) => percent || config.failsafePercent));
  }

  /** Only a new value is written. One that failed is tried again with the thermal loops. */
  private *write(output: OutputConfig, percent: number, mayRetry: boolean): Task {
    const { name, sysfsPath, least, most } = output;
    const target = Math.trunc((most - least) * (clamp(percent, 0, 100) / 100) + least);
    const known = entryOf(this.outputs, sysfsPath ?? name, () => ({ written: null, failures: 0 }));
    if (known.written === target || (known.failures > 0 && !mayRetry)) return;
    const outcome = yield* attempt(this.owner.outputs.write(output, target));
    const error = outcome instanceof Errno ? outcome.code : undefined;
    const wasFailing = known.failures >= FAILED_WRITES_TO_REPORT;
    known.written = error ? null : target;
    known.failures = error ? known.failures + 1 : 0;
    const isFailing = known.failures >= FAILED_WRITES_TO_REPORT;
    if (isFailing !== wasFailing)
      this.owner.log.transition(isFailing, 'critical', this.name, `${name} unwritable`, error);
  }
}
