/** How a rail goes from phase to phase: by its commands, its input, the clock and its faults. */
import { bitField, clamp } from '../../../base/numbers';
import { MILLISECOND_NS } from '../../../base/time';
import { OnOffConfig, Operation } from '../fields';
import type { Rail } from './rail';
import { level, type Phase, type Ramp } from './state';

/** What a fault does to the output, from its response command. */
export interface Reaction {
  /** The name of the response command. */
  name: string;
  action: 'after-delay' | 'at-once' | 'while-it-lasts';
  /** The response command, for its retries and its delay. */
  response: number;
}

const RETRY_FOR_EVER = 7;
const TRIPS_TO_REPEAT = 2;
/** Keeps a fault that goes when the output does from restarting it in no time. */
const LEAST_RESTART_NS = MILLISECOND_NS;
/** Without VIN_ON and VIN_OFF, a converter still stops below this share of its nominal input. */
const LOCKOUT_SHARE = 0.35;
/** Without ON_OFF_CONFIG it obeys both OPERATION and an active-high pin, which turns it off at once. */
const FIXED_ON_OFF_CONFIG = 0x1f;
/** Just above the most that LINEAR11 can hold. */
const LONGEST_DELAY_MS = 2 ** 25;

/** Restarts go by a millisecond tick, so rails that hiccup side by side soon repeat the same pattern. */
function onTick(timeNs: number): number {
  return Math.ceil(timeNs / MILLISECOND_NS) * MILLISECOND_NS;
}

/** The time at which the delay in the command of this name ends. */
export function after(rail: Rail, nowNs: number, name: string): number {
  return nowNs + Math.round(clamp(rail.setting(name) || 0, 0, LONGEST_DELAY_MS) * MILLISECOND_NS);
}

function enter({ state }: Rail, phase: Phase, dueNs: number | null, ramp: Ramp = state.ramp): void {
  state.phase = phase;
  state.dueNs = dueNs;
  state.ramp = ramp;
}

function shutDown(rail: Rail, phase: Phase, dueNs: number | null = null): void {
  enter(rail, phase, dueNs, level(0));
  rail.state.deadlineNs = null;
  rail.state.tripsNs = {};
}

/** Which of OPERATION and the pin tell it to be off, as far as ON_OFF_CONFIG has it listen to them. */
export function ordersOf(rail: Rail): { config: number; offByOperation: boolean; offByPin: boolean } {
  const config = rail.setting('ON_OFF_CONFIG') ?? FIXED_ON_OFF_CONFIG;
  const heeded = config & OnOffConfig.WAITS_TO_BE_TOLD ? config : 0;
  const offByOperation = Boolean(heeded & OnOffConfig.USES_OPERATION) && !(rail.operation & Operation.ON);
  const offByPin =
    Boolean(heeded & OnOffConfig.USES_PIN) && rail.pins.enable() !== Boolean(config & OnOffConfig.PIN_ACTIVE_HIGH);
  return { config, offByOperation, offByPin };
}

export function commandOf(rail: Rail): 'on' | 'soft-off' | 'off' {
  const { config, offByOperation, offByPin } = ordersOf(rail);
  if (offByOperation && !(rail.operation & Operation.SOFT_OFF)) return 'off';
  if (offByPin && config & OnOffConfig.PIN_TURNS_OFF_AT_ONCE) return 'off';
  return offByOperation || offByPin ? 'soft-off' : 'on';
}

function beginStop(rail: Rail, nowNs: number): void {
  enter(rail, 'stop-delay', after(rail, nowNs, 'TOFF_DELAY'), level(rail.rampVolts(nowNs)));
  rail.state.deadlineNs = null;
}

function beginRamp(rail: Rail, phase: 'rising' | 'falling', startNs: number): void {
  const isRising = phase === 'rising';
  const endNs = after(rail, startNs, isRising ? 'TON_RISE' : 'TOFF_FALL');
  const toVolts = isRising ? rail.targetVolts : 0;
  enter(rail, phase, endNs, { fromVolts: rail.rampVolts(startNs), toVolts, startNs, endNs });
  const limit = isRising ? 'TON_MAX_FAULT_LIMIT' : 'TOFF_MAX_WARN_LIMIT';
  rail.state.deadlineNs = (rail.setting(limit) ?? 0) > 0 ? after(rail, startNs, limit) : null;
}

function finishPhase(rail: Rail, nowNs: number): void {
  const { phase, commandedOn } = rail.state;
  if (phase === 'start-delay') beginRamp(rail, 'rising', nowNs);
  else if (phase === 'stop-delay') beginRamp(rail, 'falling', nowNs);
  else if (phase === 'rising') enter(rail, 'on', null);
  else if (commandedOn) shutDown(rail, 'start-delay', after(rail, nowNs, 'TON_DELAY'));
  else shutDown(rail, 'off');
}

function followTarget(rail: Rail, startNs: number): void {
  const { state, targetVolts: toVolts } = rail;
  if (startNs >= state.ramp.endNs) state.ramp = level(state.ramp.toVolts);
  if (toVolts === state.ramp.toVolts) return;
  const fromVolts = rail.rampVolts(startNs);
  const voltsPerMs = rail.setting('VOUT_TRANSITION_RATE') ?? 0;
  const durationNs = voltsPerMs > 0 ? Math.round((Math.abs(toVolts - fromVolts) / voltsPerMs) * MILLISECOND_NS) : 0;
  state.ramp = { fromVolts, toVolts, startNs, endNs: startNs + durationNs };
}

function trip(rail: Rail, allowedRetries: number, retryNs: number): void {
  const { state } = rail;
  if (allowedRetries !== RETRY_FOR_EVER && state.retries >= allowedRetries) return shutDown(rail, 'latched-off');
  state.retries = Math.min(state.retries + 1, RETRY_FOR_EVER);
  state.calmTrips = Math.min((state.calmTrips ?? 0) + 1, TRIPS_TO_REPEAT);
  shutDown(rail, 'retry-delay', onTick(retryNs));
}

/** It has gone from one trip to the next, with nothing done to the chip. */
export function repeatsItself({ state }: Rail): boolean {
  return state.calmTrips === TRIPS_TO_REPEAT;
}

/** Follows the commands, the input and the clock. True if it has just been commanded on. */
export function sequence(rail: Rail, nowNs: number, skipsStartUp: boolean): boolean {
  const { state } = rail;
  if (rail.onlyMeasures) {
    state.phase = 'on';
    state.commandedOn = state.hasInput = true;
    return false;
  }
  const command = commandOf(rail);
  const turnedOn = command === 'on' && !state.commandedOn;
  state.commandedOn = command === 'on';
  const threshold = rail.setting(state.hasInput ? 'VIN_OFF' : 'VIN_ON');
  state.hasInput = rail.pins.vin() >= (threshold ?? rail.page.nominal.vin * LOCKOUT_SHARE);

  if (command !== 'on') state.retries = 0;
  if (command === 'off' || (command === 'soft-off' && !rail.delivering)) shutDown(rail, 'off');
  else if (!state.hasInput && state.phase !== 'latched-off') shutDown(rail, 'off');
  else if (command === 'soft-off' && (state.phase === 'on' || state.phase === 'rising')) beginStop(rail, nowNs);
  else if (command === 'on' && state.phase === 'off') {
    if (skipsStartUp) enter(rail, 'on', null, level(rail.targetVolts));
    else enter(rail, 'start-delay', after(rail, nowNs, 'TON_DELAY'));
  }

  while (state.dueNs !== null && state.dueNs <= nowNs) finishPhase(rail, nowNs);
  if (state.phase === 'on') followTarget(rail, nowNs);
  return turnedOn;
}

/** PMBus names each response command after its fault. */
function faultOf(responseName: string): string {
  return responseName.replace(/_RESPONSE$/, '');
}

/** Acts on the faults that are present. True if that has changed its phase. */
export function react(rail: Rail, reactions: readonly Reaction[], nowNs: number): boolean {
  const { state } = rail;
  const { phase, tripsNs } = state;
  if (rail.onlyMeasures) return false;
  if (phase === 'held-off' && !reactions.some(({ action }) => action === 'while-it-lasts')) {
    enter(rail, 'retry-delay', onTick(nowNs + LEAST_RESTART_NS));
    return true;
  }
  if (!rail.delivering && phase !== 'start-delay') return false;
  if (reactions.length === 0 && phase === 'on' && state.deadlineNs === null) state.retries = 0;
  state.tripsNs = {};
  let holder: string | undefined;
  for (const { name, action, response } of reactions) {
    const delayNs = bitField(response, 0, 3) * rail.responseUnitNs;
    if (action === 'while-it-lasts') holder ??= name;
    else if (action === 'at-once' || (state.tripsNs[name] = tripsNs[name] ?? nowNs + delayNs) <= nowNs) {
      state.trippedBy = faultOf(name);
      trip(rail, bitField(response, 3, 3), nowNs + Math.max(delayNs, LEAST_RESTART_NS));
      return true;
    }
  }
  if (holder === undefined) return false;
  state.trippedBy = faultOf(holder);
  shutDown(rail, 'held-off');
  return true;
}

/** Turns the output off, to start again at this time. */
export function restartAt(rail: Rail, dueNs: number): void {
  delete rail.state.trippedBy;
  shutDown(rail, 'retry-delay', dueNs);
}

/** Lets an output that has latched off start again once no fault holds it. */
export function unlatch(rail: Rail): void {
  if (rail.state.phase !== 'latched-off') return;
  rail.state.retries = 0;
  delete rail.state.trippedBy;
  shutDown(rail, 'held-off');
}
