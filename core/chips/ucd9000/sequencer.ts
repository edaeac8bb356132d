/**
 * How a sequencer takes its rails from phase to phase. A rail in `start-delay` or `stop-delay` with no `dueNs` is still
 * waiting for others. Its enable pin is active from `rising` to the end of `stop-delay`.
 */
import type { Rail } from '../pmbus/model/rail';
import { after, commandOf } from '../pmbus/model/sequencing';
import { level, type Phase } from '../pmbus/model/state';
import { bitField } from '../../base/numbers';
import { MILLISECOND_NS } from '../../base/time';
import { RailFault, ResponseBit, RETRY_FOR_EVER, type Dependencies, type Order, type Responses } from './configuration';

/** Keeps a fault that lasts from restarting its rail in no time. */
const LEAST_RETRY_MS = 1;
const FAULT_NAMES = Object.fromEntries(Object.entries(RailFault).map(([name, fault]) => [fault, `${name}_FAULT`]));

/** What a rail remembers besides the engine's state. */
export interface Recovery {
  /** Where a fault has sent it, once it has stopped. */
  fate: 'retry-delay' | 'latched-off' | null;
  /** These retries are counted apart, since a rail gets to power good before each. */
  overvoltageRetries: number;
}

/** The chip around the sequencer. */
export interface Surroundings {
  readonly rails: readonly Rail[];
  orderOf(rail: Rail): Order;
  responsesOf(rail: Rail): Responses;
  recoveryOf(rail: Rail): Recovery;
  /** A bit for each GPI that is active. */
  activeGpis(): number;
  voltsOf(rail: Rail, nowNs: number): number;
  /** Compares a rail with its limits, and gives the `RailFault`s that it has. */
  faultsOf(rail: Rail, nowNs: number): number[];
  commandedOn(rail: Rail): void;
  timedOut(rail: Rail, fault: number, nowNs: number): void;
  takenDown(rail: Rail): void;
}

function toNs(timeMs: number): number {
  return Math.round(timeMs * MILLISECOND_NS);
}

function enter({ state }: Rail, phase: Phase, dueNs: number | null = null, deadlineNs: number | null = null): void {
  Object.assign(state, { phase, dueNs, deadlineNs });
}

export class Sequencer {
  constructor(private readonly chip: Surroundings) {}

  /** Takes every rail as far as it can go at this instant. */
  run(nowNs: number, skipsStartUp: boolean): void {
    const { rails } = this.chip;
    const progress = (): string => rails.map(({ state }) => `${state.phase}${state.dueNs}${state.powerGood}`).join();
    for (let before = '', now = progress(); now !== before; [before, now] = [now, progress()]) {
      for (const rail of rails) {
        this.obey(rail, nowNs, skipsStartUp);
        this.measure(rail, nowNs);
      }
      for (const rail of rails) {
        this.respond(rail, this.chip.faultsOf(rail, nowNs), nowNs);
        this.moveOn(rail, nowNs);
      }
    }
  }

  /** Infinity if no rail will change by itself. */
  nextEventNs(nowNs: number): number {
    const times = this.chip.rails.flatMap(({ state }) => [
      state.dueNs,
      state.deadlineNs,
      ...Object.values(state.tripsNs),
    ]);
    return Math.min(...times.map((timeNs) => (timeNs !== null && timeNs > nowNs ? timeNs : Infinity)));
  }

  private obey(rail: Rail, nowNs: number, skipsStartUp: boolean): void {
    const { state } = rail;
    const command = commandOf(rail);
    if (command === 'on' && !state.commandedOn) this.chip.commandedOn(rail);
    state.commandedOn = command === 'on';
    if (command !== 'on') {
      state.retries = 0;
      Object.assign(this.chip.recoveryOf(rail), { fate: null, overvoltageRetries: 0 });
      this.stop(rail, command === 'soft-off', nowNs);
    } else if (state.phase === 'off' && skipsStartUp && this.waitsForNothing(rail)) enter(rail, 'on');
    else if (state.phase === 'off') this.beginWait(rail, 'on', nowNs);
  }

  private waitsForNothing(rail: Rail): boolean {
    const { rails, gpis } = this.chip.orderOf(rail).on;
    return rails + gpis === 0;
  }

  private measure(rail: Rail, nowNs: number): void {
    const { state } = rail;
    state.ramp = level(rail.delivering ? rail.targetVolts : 0);
    const volts = this.chip.voltsOf(rail, nowNs);
    const [onVolts, offVolts] = ['POWER_GOOD_ON', 'POWER_GOOD_OFF'].map((name) => rail.setting(name) ?? 0);
    state.powerGood = onVolts > 0 && volts > 0 && (volts >= onVolts || (state.powerGood && volts >= offVolts));
    if (state.phase !== 'rising' || !state.powerGood) return;
    enter(rail, 'on');
    state.retries = 0;
  }

  private moveOn(rail: Rail, nowNs: number): void {
    const { phase, dueNs } = rail.state;
    if (dueNs === null) {
      if (phase === 'start-delay' || phase === 'stop-delay')
        this.wait(rail, phase === 'start-delay' ? 'on' : 'off', nowNs);
    } else if (dueNs > nowNs) return;
    else if (phase === 'stop-delay') this.disable(rail, nowNs);
    else if (phase === 'retry-delay') this.beginWait(rail, 'on', nowNs);
    else {
      const isTimed = (rail.setting('TON_MAX_FAULT_LIMIT') ?? 0) > 0;
      enter(rail, 'rising', null, isTimed ? after(rail, nowNs, 'TON_MAX_FAULT_LIMIT') : null);
    }
  }

  private beginWait(rail: Rail, side: 'on' | 'off', nowNs: number): void {
    const { timeoutMs } = this.chip.orderOf(rail)[side];
    enter(rail, side === 'on' ? 'start-delay' : 'stop-delay', null, timeoutMs > 0 ? nowNs + toNs(timeoutMs) : null);
  }

  private wait(rail: Rail, side: 'on' | 'off', nowNs: number): void {
    const { state } = rail;
    const dependencies = this.chip.orderOf(rail)[side];
    if (!this.areMet(dependencies, side === 'on')) {
      if (state.deadlineNs === null || state.deadlineNs > nowNs) return;
      state.deadlineNs = null;
      this.chip.timedOut(rail, side === 'on' ? RailFault.SEQ_ON_TIMEOUT : RailFault.SEQ_OFF_TIMEOUT, nowNs);
      if (!dependencies.goesOnAfterTimeout) return;
    }
    enter(rail, state.phase, after(rail, nowNs, side === 'on' ? 'TON_DELAY' : 'TOFF_DELAY'));
  }

  /** To turn on, all that it waits for must be up. To turn off, all must be down. */
  private areMet({ rails, gpis }: Dependencies, mustBeUp: boolean): boolean {
    const goodRails = this.chip.rails.reduce((mask, { state }, page) => mask | (Number(state.powerGood) << page), 0);
    const unmet = (awaited: number, up: number): number => awaited & (mustBeUp ? ~up : up);
    return unmet(rails, goodRails) === 0 && unmet(gpis, this.chip.activeGpis()) === 0;
  }

  private stop(rail: Rail, isSoft: boolean, nowNs: number): void {
    if (!isSoft || !rail.delivering) this.disable(rail, nowNs);
    else if (rail.state.phase !== 'stop-delay') this.beginWait(rail, 'off', nowNs);
  }

  private disable(rail: Rail, nowNs: number): void {
    const recovery = this.chip.recoveryOf(rail);
    const retryNs = nowNs + toNs(Math.max(this.chip.responsesOf(rail).retryMs, LEAST_RETRY_MS));
    enter(rail, recovery.fate ?? 'off', recovery.fate === 'retry-delay' ? retryNs : null);
    recovery.fate = null;
  }

  private respond(rail: Rail, faults: readonly number[], nowNs: number): void {
    const { state } = rail;
    const { byFault, glitchMs } = this.chip.responsesOf(rail);
    const filtersEndNs = state.tripsNs;
    state.tripsNs = {};
    for (const fault of rail.delivering ? faults : []) {
      const response = byFault[fault];
      const isSoft = Boolean(response & ResponseBit.STOPS_SOFTLY);
      if (!(response & ResponseBit.SHUTS_DOWN) || (isSoft && state.phase === 'stop-delay')) continue;
      if (response & ResponseBit.FILTERS_GLITCH && fault !== RailFault.TON_MAX) {
        state.tripsNs[fault] = filtersEndNs[fault] ?? nowNs + toNs(glitchMs);
        if (state.tripsNs[fault] > nowNs) continue;
      }
      if (this.chip.recoveryOf(rail).fate === null) state.trippedBy = FAULT_NAMES[fault];
      this.chip.recoveryOf(rail).fate ??= this.takeRetry(rail, fault, bitField(response, 0, 4))
        ? 'retry-delay'
        : 'latched-off';
      if (this.chip.recoveryOf(rail).fate === 'latched-off') this.takeDownSlaves(rail, nowNs);
      return this.stop(rail, isSoft, nowNs);
    }
  }

  private takeRetry(rail: Rail, fault: number, allowed: number): boolean {
    if (allowed === RETRY_FOR_EVER) return true;
    const used = fault === RailFault.VOUT_OV ? this.chip.recoveryOf(rail).overvoltageRetries++ : rail.state.retries++;
    return used < allowed;
  }

  private takeDownSlaves(master: Rail, nowNs: number): void {
    const { slaves } = this.chip.orderOf(master);
    for (const rail of this.chip.rails) {
      const { commandedOn, phase } = rail.state;
      if (rail === master || !bitField(slaves, rail.page.number) || !commandedOn || phase === 'latched-off') continue;
      this.chip.recoveryOf(rail).fate = 'latched-off';
      rail.state.trippedBy = `a fault on page ${master.page.number}`;
      this.chip.takenDown(rail);
      this.stop(rail, true, nowNs);
    }
  }
}
