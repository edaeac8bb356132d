import type { AdapterInfo, AdapterSettings } from '../../adapters/adapter';
import type { PortListing } from '../../adapters/link';
import type { FollowerState } from '../../../decode/follower';
import type { Values } from '../chip/registers';

/** An adapter whose pins are on one bus. */
export interface Link {
  bus: number;
  kind: string;
  port: string;
  settings: AdapterSettings;
  info: AdapterInfo;
  /** Each connect and reconnect has a number of its own. */
  connection: number;
  /** Why it was lost; null while it works. */
  lost: string | null;
  /** The addresses that go to it though no device is declared there. */
  addresses: number[] | 'all';
}

/** A bridged device. */
export interface Part {
  /** The bus of its link. */
  bus: number;
  /** `unasked` also lets outputs and non-volatile memory be changed with no question. */
  arming: 'read-only' | 'armed' | 'unasked';
  /** For each register that the driver was kept from writing, how that may make readings wrong. */
  dropped: Record<string, string | null>;
  /** The keys of the assumptions that the chip has borne out. */
  shown: string[];
  /** The one that holds its driver back. */
  unshown: { key: string; risk: string } | null;
  /** The user answers for its being what the board says. */
  isTrusted: boolean;
  /** A driver of the Linux that owns its wires had its address, at the last try. */
  isHeld?: boolean;
  /** The user lets transfers go past such a driver. */
  isForced?: boolean;
  seen?: FollowerState;
}

/** How a page's output stood before anything was written to it. */
export interface FoundOutput {
  volts: number;
  offsetVolts: number;
  loopScale: number | null;
}

export interface SentSetting {
  name: string;
  raw: number;
}

/** What is known of the output of one page, at one place on an adapter's wires. */
export interface KnownOutput {
  connection: number;
  /** The serial number and voltage settings after our last write. Others mean another chip, or another's doing. */
  leftAs: string;
  /** Our last write, if the chip did not answer when that was read back. */
  unconfirmed?: SentSetting;
  /** More than one where it may or may not be the same chip. The bound of each then holds. */
  found: FoundOutput[];
}

/** A command that waits for `bench confirm`. */
export interface Question {
  line: string;
  /** The one device that the consent will hold for. */
  device: string;
  reasons: string[];
  /** Consent to that one command, or trust in the device for as long as it stays bridged. */
  grants: 'consent' | 'trust';
}

/** What a scan found at one address. */
export interface Finding {
  address: number;
  /** The device that the board has there. */
  device: string | null;
  /** Parts that it may be, the likeliest first. */
  chips: string[];
  evidence: string;
  isPmbus: boolean;
  /** A question could be a write to it, so none was put. */
  isUnasked?: true;
}

export interface Difference {
  key: string;
  /** As raw value and meaning. */
  real: string;
  other: string;
  /** `output`, `non-volatile`, or nothing. */
  effect: string;
  /** In a preview, why the write would be refused. */
  refusal?: string;
}

/** The outcome of the latest preview or comparison. */
export interface Report {
  kind: 'preview' | 'compare';
  device: string;
  /** What the real chip is set against. */
  against: string;
  /** So a plain `bench apply` would write just this. */
  isOwnModel: boolean;
  differences: Difference[];
  /** What a comparison left out, a phrase each. */
  leftOut?: string[];
}

/** What the latest apply or restore did, a register at a time. */
export interface Delivered {
  kind: 'delivered';
  device: string;
  isRestoring: boolean;
  /** `held` is what the register read back as, if it could be read. */
  writes: (Difference & { outcome: 'held' | 'failed' | 'unwritten'; held?: string })[];
  failure?: string;
}

/** By bus number or device name. */
export interface BenchState {
  links: Record<number, Link>;
  parts: Map<string, Part>;
  /** What the user has written to each model. */
  edits: Map<string, Values>;
  /** What each model was cloned from. */
  clones: Map<string, Values>;
  /** By place on an adapter's wires, and page. It outlives arming and bridging, so that steps of 10% cannot add up. */
  outputs: Map<string, Record<number, KnownOutput>>;
  connectionCount: number;
  /** The files that hold each chip's values from before an apply on this connection, the latest last. */
  backups: Map<string, string[]>;
  findings: Record<number, Finding[]>;
  ports: PortListing[];
  report: Report | Delivered | null;
  question: Question | null;
}

/** These are maps, because a device may be called `constructor`. */
const BY_NAME = ['parts', 'edits', 'clones', 'outputs', 'backups'] as const;

/** Read-only, with nothing yet known of the chip. */
export function newPart(bus: number): Part {
  return { bus, arming: 'read-only', dropped: {}, shown: [], unshown: null, isTrusted: false };
}

export function doubtsOf({ dropped, unshown, isHeld }: Part): string[] {
  const heldBack = unshown && `its driver is held back, as the chip has not shown what it is: ${unshown.risk}`;
  const held = isHeld ? 'a driver of its machine holds it; "bench force" reaches it all the same' : null;
  return [held, heldBack, ...Object.values(dropped)].filter((doubt) => doubt !== null);
}

export function emptyState(): BenchState {
  return stateFrom({ connectionCount: 0, links: {}, findings: {}, ports: [], report: null, question: null });
}

export function plainState(state: BenchState): unknown {
  return { ...state, ...Object.fromEntries(BY_NAME.map((key) => [key, [...state[key]]])) };
}

export function stateFrom(plain: unknown): BenchState {
  const lists = plain as Record<string, [string, unknown][] | undefined>;
  const state = { ...lists, ...Object.fromEntries(BY_NAME.map((key) => [key, new Map(lists[key])])) };
  return 'connectionCount' in lists ? (state as unknown as BenchState) : migrated(state as unknown as FirstState);
}

/** As the first release saved it, with each bound under a device's name. */
type FirstState = BenchState & { foundOutputs: [string, Record<number, FoundOutput>][] };

function migrated({ foundOutputs, ...state }: FirstState): BenchState {
  for (const link of Object.values(state.links)) link.connection = 0;
  for (const [name, part] of state.parts) state.parts.set(name, { ...newPart(part.bus), ...part });
  for (const [name, pages] of foundOutputs) {
    const known = Object.entries(pages).map(([page, found]) => [page, { connection: 0, leftAs: '', found: [found] }]);
    state.outputs.set(name, Object.fromEntries(known) as Record<number, KnownOutput>);
  }
  return { ...state, connectionCount: 0, question: state.question && { ...state.question, grants: 'consent' } };
}
