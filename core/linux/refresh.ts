import type { Task } from '../base/task';
import { MILLISECOND_NS } from '../base/time';
import type { Attribute } from './attribute';
import type { Client } from './client';
import type { NumberParser } from './parse-number';

/** The state of a driver that reads its chip in one go, and answers from that for a while. */
export interface Refreshed {
  /** When it last did. Null makes the next read go to the chip. */
  refreshedNs: number | null;
}

/** Runs `readChip` unless what it last read is younger than `lifetimeMs`. After a failure the next read tries again. */
export function* refresh(client: Client, state: Refreshed, lifetimeMs: number, readChip: () => Task): Task {
  if (state.refreshedNs !== null && client.nowNs - state.refreshedNs <= lifetimeMs * MILLISECOND_NS) return;
  state.refreshedNs = null;
  yield* readChip();
  state.refreshedNs = client.nowNs;
}

/** Makes an attribute from the value that it shows, and from how it is written, if it can be. */
export type Shown = (value: () => number, write?: Attribute['write'], parse?: NumberParser) => Attribute;

function* valueAfter(update: () => Task, value: () => number): Task<number> {
  yield* update();
  return value();
}

/** For attributes whose reads first let `update` renew the driver's copy of the chip. */
export function shownAfter(update: () => Task): Shown {
  return (value, write, parse) => ({ read: () => valueAfter(update, value), write, parse });
}
