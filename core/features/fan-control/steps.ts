import { Errno } from '../../base/errno';
import type { Timer } from '../../base/scheduler';
import { SECOND_NS } from '../../base/time';
import { isInput, type Input } from '../../hardware/signals';
import type { Session } from '../../session/session';

const SAMPLES_PER_STEP = 300;
const KEPT_RESPONSES = 6;

/** One loop's answer to a sudden change. */
export interface Response {
  number: number;
  loop: string;
  /** What was changed, in words. */
  stimulus: string;
  /** How the loop's coefficients differed from its file's. */
  tuning: string;
  unit: string;
  periodNs: number;
  readings: number[];
  duties: number[];
  /** In how many of the samples this loop decided its zone's demand, and in how many the zone was in failsafe. */
  ledSamples: number;
  failsafeSamples: number;
}

/** Either the loop's setpoint, or inputs of the board. */
export interface Stimulus {
  inputs: string[] | 'setpoint';
  value: number;
}

export interface Trial extends Stimulus {
  response: Response;
  /** What the user had set each input to, if anything. Null until the step is made. */
  before: (number | null)[] | null;
}

export interface StepsState {
  trial: Trial | null;
  responses: Response[];
  count: number;
}

export interface Sample {
  reading: number | null;
  dutyPercent: number;
  leads: boolean;
  isFailsafe: boolean;
}

/** Lets a loop settle, makes a step, follows the loop for as long again, and takes the step back. */
export class Steps {
  state: StepsState = { trial: null, responses: [], count: 0 };
  private readonly timer: Timer;

  constructor(
    private readonly session: Session,
    private readonly sample: (loop: string) => Sample,
  ) {
    this.timer = session.world.scheduler.timer('fan step', () => this.goOn());
  }

  /** A wait that sees the step under way to its end; 0 with none. */
  get remainingSeconds(): number {
    const { trial } = this.state;
    if (!trial) return 0;
    const { readings, periodNs } = trial.response;
    const endNs = this.timer.dueNs + (SAMPLES_PER_STEP - readings.length) * periodNs;
    return Math.floor((endNs - this.session.nowNs) / SECOND_NS) + 1;
  }

  /** The setpoint that a step has put in the place of this loop's own. */
  setpointOf(loop: string): number | undefined {
    const { trial } = this.state;
    return trial?.before && trial.inputs === 'setpoint' && trial.response.loop === loop ? trial.value : undefined;
  }

  requireIdle(): void {
    if (this.state.trial) throw new Errno('EBUSY', 'a step is under way; let it end, or give "fans step cancel"');
  }

  begin(stimulus: Stimulus, about: Pick<Response, 'loop' | 'stimulus' | 'tuning' | 'unit'>, durationNs: number): void {
    this.requireIdle();
    const periodNs = Math.round(durationNs / SAMPLES_PER_STEP);
    const counts = { number: this.state.count + 1, ledSamples: 0, failsafeSamples: 0 };
    this.state.trial = {
      ...stimulus,
      before: null,
      response: { ...about, ...counts, periodNs, readings: [], duties: [] },
    };
    this.timer.armAt(this.session.nowNs + periodNs * SAMPLES_PER_STEP);
  }

  end(): void {
    const { trial } = this.state;
    this.timer.cancel();
    this.state.trial = null;
    if (!trial?.before) return;
    for (const [index, input] of this.inputsOf(trial).entries()) input?.override(trial.before[index] ?? undefined);
  }

  /** An edit may have taken one away. */
  private inputsOf({ inputs }: Stimulus): (Input | undefined)[] {
    const { signals } = this.session;
    const names = signals.names(false);
    return (inputs === 'setpoint' ? [] : inputs)
      .map((name) => (names.includes(name) ? signals.find(name) : undefined))
      .map((signal) => (signal && isInput(signal) ? signal : undefined));
  }

  private goOn(): void {
    const { state } = this;
    const trial = state.trial as Trial;
    const { response } = trial;
    const { reading, dutyPercent, leads, isFailsafe } = this.sample(response.loop);
    if (reading === null) {
      this.session.world.log.add('bmc', 'warning', `the step has been given up: ${response.loop} has no reading`);
      return this.end();
    }
    response.readings.push(reading);
    response.duties.push(dutyPercent);
    response.ledSamples += Number(leads);
    response.failsafeSamples += Number(isFailsafe);
    if (!trial.before) {
      const inputs = this.inputsOf(trial);
      trial.before = inputs.map((input) => input?.held() ?? null);
      for (const input of inputs) input?.override(trial.value);
    }
    if (response.readings.length <= SAMPLES_PER_STEP) return this.timer.armAt(this.session.nowNs + response.periodNs);
    state.responses = [...state.responses, response].slice(-KEPT_RESPONSES);
    state.count++;
    this.end();
  }
}
