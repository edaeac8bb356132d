import type { RawValue } from '../layout';

/** Where an output is in turning on and off. It has nothing to do with the PHASE command. */
export type Phase =
  | 'off'
  | 'start-delay'
  | 'rising'
  | 'on'
  | 'stop-delay'
  | 'falling'
  /** Shut down by a fault: until the retry, until the fault is gone, or until it is commanded off. */
  | 'retry-delay'
  | 'held-off'
  | 'latched-off';

export interface Ramp {
  fromVolts: number;
  toVolts: number;
  startNs: number;
  endNs: number;
}

export interface RailState {
  phase: Phase;
  /** When the phase ends by itself. */
  dueNs: number | null;
  ramp: Ramp;
  commandedOn: boolean;
  hasInput: boolean;
  powerGood: boolean;
  retries: number;
  /** The fault that last shut it down. The status bits cannot say, since they can be cleared and name others too. */
  trippedBy?: string;
  /** Its trips since the chip was last stirred, counted only until it is seen to repeat itself. */
  calmTrips?: number;
  /** When TON_MAX_FAULT_LIMIT or TOFF_MAX_WARN_LIMIT runs out. */
  deadlineNs: number | null;
  /** When each fault that is being ridden through will shut it down, by the name of its response command. */
  tripsNs: Record<string, number>;
}

/** A ramp that stays at one voltage. */
export function level(volts: number): Ramp {
  return { fromVolts: volts, toVolts: volts, startNs: 0, endNs: 0 };
}

export function restingRail(): RailState {
  const flags = { commandedOn: false, hasInput: false, powerGood: false };
  return { phase: 'off', dueNs: null, ramp: level(0), ...flags, retries: 0, deadlineNs: null, tripsNs: {} };
}

export interface Average {
  sinceNs: number;
  /** The integral of the signal up to `heldNs`, and its value from then on. */
  integral: number;
  heldNs: number;
  held: number;
}

/** Values by slot. */
export type Values = Record<number, RawValue>;

export interface PmbusState<Own> {
  page: number;
  /** The settings that differ from the factory's, or have been written since. */
  written: Values;
  stores: { default: Values; user: Values };
  /** Status bits by slot: those whose cause each page sees now, and those that are latched. */
  causes: Record<number, Record<number, number>>;
  latched: Record<number, number>;
  alerting: boolean;
  /** By page number. */
  rails: Record<number, RailState>;
  extremes: Record<number, number>;
  averages: Record<number, Average>;
  nextEventNs: number | null;
  lastStopNs: number | null;
  lastWriteNs: number | null;
  /** What a family's own model keeps. */
  own: Own;
}

/** How the parts of the engine reach the state, which a reset or a checkpoint replaces. */
export type StateSource = () => PmbusState<unknown>;
