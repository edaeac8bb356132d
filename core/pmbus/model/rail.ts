import { bitField, clamp } from '../../sim/numbers';
import { MILLISECOND_NS } from '../../sim/time';
import type { PageLayout } from '../layout';
import type { Settings } from './settings';
import type { Phase, RailState, Ramp, StateSource } from './state';

/** The values at a page's pins. */
export interface Pins {
  vin(): number;
  enable(): boolean;
  load(): number;
  /** The voltage that something outside holds the output at, or that a monitor measures. */
  forcedVout(): number | undefined;
}

export interface OperatingPoint {
  vout: number;
  iout: number;
  limiting: 'current' | 'power' | null;
}

/** What a fault does to the output, from its response command. */
export interface Reaction {
  /** The name of the response command. */
  name: string;
  action: 'after-delay' | 'at-once' | 'while-it-lasts';
  /** The response command, for its retries and its delay. */
  response: number;
}

const OFF: OperatingPoint = { vout: 0, iout: 0, limiting: null };
const DELIVERING: readonly Phase[] = ['rising', 'on', 'stop-delay', 'falling'];
const MARGINS = [undefined, 'VOUT_MARGIN_LOW', 'VOUT_MARGIN_HIGH'];
const RETRY_FOR_EVER = 7;
/** Keeps a fault that goes when the output does from restarting it in no time. */
const LEAST_RESTART_NS = MILLISECOND_NS;
/** Without VIN_ON and VIN_OFF, a converter still stops below this share of its nominal input. */
const LOCKOUT_SHARE = 0.35;

/** Restarts go by a millisecond tick, so rails that hiccup side by side soon repeat the same pattern. */
function onTick(timeNs: number): number {
  return Math.ceil(timeNs / MILLISECOND_NS) * MILLISECOND_NS;
}

function level(volts: number): Ramp {
  return { fromVolts: volts, toVolts: volts, startNs: 0, endNs: 0 };
}

export function restingRail(): RailState {
  const flags = { commandedOn: false, hasInput: false, powerGood: false };
  return { phase: 'off', dueNs: null, ramp: level(0), ...flags, retries: 0, deadlineNs: null, tripsNs: {} };
}

/** One page's output: when it is on, and where its voltage and current are. */
export class Rail {
  /** Set while the page is inspected, which asks for it many times over. */
  frozenPoint: OperatingPoint | undefined;

  constructor(
    readonly page: PageLayout,
    private readonly source: StateSource,
    private readonly settings: Settings,
    readonly pins: Pins,
    private readonly responseUnitNs: number,
  ) {}

  get state(): RailState {
    return this.source().rails[this.page.number];
  }

  get delivering(): boolean {
    return DELIVERING.includes(this.state.phase);
  }

  get onlyMeasures(): boolean {
    return this.page.spec.kind === 'monitor';
  }

  setting(name: string): number | undefined {
    return this.settings.value(name, this.page);
  }

  response(name: string): number {
    return this.settings.response(name, this.page);
  }

  get operation(): number {
    return this.setting('OPERATION') ?? 0x80;
  }

  /** The voltage that it is told to make, before VOUT_MAX and VOUT_MIN. */
  get requestedVolts(): number {
    if (this.page.spec.kind === 'switch') return this.pins.vin();
    const margin = MARGINS[(this.operation >> 4) & 3];
    const volts = (margin ? this.setting(margin) : undefined) ?? this.setting('VOUT_COMMAND') ?? this.page.nominal.vout;
    return volts + (this.setting('VOUT_TRIM') ?? 0) + (this.setting('VOUT_CAL_OFFSET') ?? 0);
  }

  get targetVolts(): number {
    return Math.min(Math.max(this.requestedVolts, this.setting('VOUT_MIN') ?? 0), this.setting('VOUT_MAX') ?? Infinity);
  }

  operatingPoint(nowNs: number): OperatingPoint {
    const { pins } = this;
    if (this.frozenPoint) return this.frozenPoint;
    if (this.onlyMeasures) return { vout: pins.forcedVout() ?? 0, iout: pins.load(), limiting: null };
    if (!this.delivering) return OFF;
    const share = this.startedShare(nowNs);
    const amps = pins.load() * share;
    const forced = pins.forcedVout();
    const volts = forced === undefined ? Math.max(this.rampVolts(nowNs) - this.droopOhms * amps, 0) : forced * share;
    // The load counts as a resistor, so holding back its current lowers its voltage in step.
    const limitsCurrent = (this.setting('IOUT_OC_FAULT_RESPONSE') ?? 0xc0) < 0xc0;
    const mostAmps = Math.max((limitsCurrent ? this.setting('IOUT_OC_FAULT_LIMIT') : undefined) ?? Infinity, 0);
    const mostWatts = Math.max(this.setting('POUT_MAX') || Infinity, 0);
    const byCurrent = amps > mostAmps ? mostAmps / amps : 1;
    const byPower = volts * amps > mostWatts ? Math.sqrt(mostWatts / (volts * amps)) : 1;
    const scale = Math.min(byCurrent, byPower);
    const limiting = scale === 1 ? null : byCurrent <= byPower ? 'current' : 'power';
    return { vout: volts * scale, iout: amps * scale, limiting };
  }

  /** Follows the commands, the input and the clock. True if it has just been commanded on. */
  sequence(nowNs: number, settled: boolean): boolean {
    const { state } = this;
    if (this.onlyMeasures) {
      Object.assign(state, { phase: 'on', commandedOn: true, hasInput: true });
      return false;
    }
    const command = this.command();
    const turnedOn = command === 'on' && !state.commandedOn;
    state.commandedOn = command === 'on';
    const threshold = state.hasInput ? this.setting('VIN_OFF') : this.setting('VIN_ON');
    state.hasInput = this.pins.vin() >= (threshold ?? this.page.nominal.vin * LOCKOUT_SHARE);

    if (command !== 'on') state.retries = 0;
    if (command === 'off' || (command === 'soft-off' && !this.delivering)) this.shutDown('off');
    else if (!state.hasInput && state.phase !== 'latched-off') this.shutDown('off');
    else if (command === 'soft-off' && (state.phase === 'on' || state.phase === 'rising')) this.beginStop(nowNs);
    else if (command === 'on' && state.phase === 'off' && settled) this.enter('on', null, level(this.targetVolts));
    else if (command === 'on' && state.phase === 'off') this.enter('start-delay', this.after(nowNs, 'TON_DELAY'));

    while (state.dueNs !== null && state.dueNs <= nowNs) this.finishPhase(nowNs);
    if (state.phase === 'on') this.followTarget(nowNs);
    return turnedOn;
  }

  /** Acts on the faults that are present. True if that has changed its phase. */
  react(reactions: readonly Reaction[], nowNs: number): boolean {
    const { state } = this;
    const { phase, tripsNs } = state;
    if (this.onlyMeasures) return false;
    if (phase === 'held-off' && !reactions.some(({ action }) => action === 'while-it-lasts')) {
      this.enter('retry-delay', onTick(nowNs + LEAST_RESTART_NS));
      return true;
    }
    if (!this.delivering && phase !== 'start-delay') return false;
    if (reactions.length === 0 && phase === 'on' && state.deadlineNs === null) state.retries = 0;
    state.tripsNs = {};
    let mustHold = false;
    for (const { name, action, response } of reactions) {
      const delayNs = bitField(response, 0, 3) * this.responseUnitNs;
      if (action === 'while-it-lasts') mustHold = true;
      else if (action === 'at-once' || (state.tripsNs[name] = tripsNs[name] ?? nowNs + delayNs) <= nowNs) {
        this.trip(bitField(response, 3, 3), nowNs + Math.max(delayNs, LEAST_RESTART_NS));
        return true;
      }
    }
    if (mustHold) this.shutDown('held-off');
    return mustHold;
  }

  /** Turns the output off, to start again at this time. */
  restartAt(dueNs: number): void {
    this.shutDown('retry-delay', dueNs);
  }

  /** Lets an output that has latched off start again once no fault holds it. */
  unlatch(): void {
    if (this.state.phase !== 'latched-off') return;
    this.state.retries = 0;
    this.shutDown('held-off');
  }

  /** The next time at which it changes by itself, or its ramp passes one of these voltages or currents. */
  nextEventNs(nowNs: number, thresholds: (rail: Rail) => { volts: number[]; amps: number[] }): number {
    const { dueNs, deadlineNs, tripsNs, ramp } = this.state;
    const times = [dueNs, deadlineNs, ramp.endNs, ...Object.values(tripsNs)];
    if (ramp.endNs > nowNs) {
      const [now, end] = [this.operatingPoint(nowNs), this.operatingPoint(ramp.endNs)];
      const passing = (value: number, from: number, to: number): number | null => {
        const share = (value - from) / (to - from);
        return share >= 0 && share < 1 ? nowNs + Math.floor(share * (ramp.endNs - nowNs)) + 2 : null;
      };
      const { volts, amps } = thresholds(this);
      times.push(...volts.map((value) => passing(value, now.vout, end.vout)));
      times.push(...amps.map((value) => passing(value, now.iout, end.iout)));
    }
    let nextNs = Infinity;
    for (const timeNs of times) if (timeNs !== null && timeNs > nowNs) nextNs = Math.min(nextNs, timeNs);
    return nextNs;
  }

  private get droopOhms(): number {
    return (this.setting('VOUT_DROOP') ?? 0) / 1000;
  }

  private rampVolts(nowNs: number): number {
    const { fromVolts, toVolts, startNs, endNs } = this.state.ramp;
    return nowNs >= endNs ? toVolts : fromVolts + ((toVolts - fromVolts) * (nowNs - startNs)) / (endNs - startNs);
  }

  /** How far it is between off and on. */
  private startedShare(nowNs: number): number {
    const { phase, ramp } = this.state;
    const fullVolts = Math.max(ramp.fromVolts, ramp.toVolts);
    return phase !== 'on' && fullVolts > 0 ? clamp(this.rampVolts(nowNs) / fullVolts, 0, 1) : 1;
  }

  private command(): 'on' | 'soft-off' | 'off' {
    const config = this.setting('ON_OFF_CONFIG') ?? 0x1f;
    if (!(config & 0x10)) return 'on';
    const byOperation = config & 0x08 && !(this.operation & 0x80);
    const byPin = config & 0x04 && this.pins.enable() !== Boolean(config & 0x02);
    if ((byOperation && !(this.operation & 0x40)) || (byPin && config & 0x01)) return 'off';
    return byOperation || byPin ? 'soft-off' : 'on';
  }

  private beginStop(nowNs: number): void {
    this.enter('stop-delay', this.after(nowNs, 'TOFF_DELAY'), level(this.rampVolts(nowNs)));
    this.state.deadlineNs = null;
  }

  private finishPhase(nowNs: number): void {
    const { state } = this;
    if (state.phase === 'start-delay') this.beginRamp('rising', nowNs, 'TON_RISE', 'TON_MAX_FAULT_LIMIT');
    else if (state.phase === 'stop-delay') this.beginRamp('falling', nowNs, 'TOFF_FALL', 'TOFF_MAX_WARN_LIMIT');
    else if (state.phase === 'rising') this.enter('on', null);
    else if (state.commandedOn) this.shutDown('start-delay', this.after(nowNs, 'TON_DELAY'));
    else this.shutDown('off');
  }

  private beginRamp(phase: 'rising' | 'falling', startNs: number, duration: string, longest: string): void {
    const endNs = this.after(startNs, duration);
    const toVolts = phase === 'rising' ? this.targetVolts : 0;
    this.enter(phase, endNs, { fromVolts: this.rampVolts(startNs), toVolts, startNs, endNs });
    this.state.deadlineNs = (this.setting(longest) ?? 0) > 0 ? this.after(startNs, longest) : null;
  }

  private followTarget(startNs: number): void {
    const toVolts = this.targetVolts;
    if (startNs >= this.state.ramp.endNs) this.state.ramp = level(this.state.ramp.toVolts);
    if (toVolts === this.state.ramp.toVolts) return;
    const fromVolts = this.rampVolts(startNs);
    const voltsPerMs = this.setting('VOUT_TRANSITION_RATE') ?? 0;
    const durationNs = voltsPerMs > 0 ? Math.round((Math.abs(toVolts - fromVolts) / voltsPerMs) * MILLISECOND_NS) : 0;
    this.state.ramp = { fromVolts, toVolts, startNs, endNs: startNs + durationNs };
  }

  private trip(allowedRetries: number, retryNs: number): void {
    const { state } = this;
    if (allowedRetries !== RETRY_FOR_EVER && state.retries >= allowedRetries) return this.shutDown('latched-off');
    state.retries = Math.min(state.retries + 1, RETRY_FOR_EVER);
    this.shutDown('retry-delay', onTick(retryNs));
  }

  private shutDown(phase: Phase, dueNs: number | null = null): void {
    this.enter(phase, dueNs, level(0));
    this.state.deadlineNs = null;
    this.state.tripsNs = {};
  }

  private enter(phase: Phase, dueNs: number | null, ramp: Ramp = this.state.ramp): void {
    Object.assign(this.state, { phase, dueNs, ramp });
  }

  private after(nowNs: number, duration: string): number {
    return nowNs + Math.round(clamp(this.setting(duration) || 0, 0, 2 ** 25) * MILLISECOND_NS);
  }
}
