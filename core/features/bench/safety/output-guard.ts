import { Withheld } from '../../../hardware/real-part';
import type { Register } from '../../../hardware/registers';
import { ALL, type CommandName } from '../../../chips/pmbus/codes';
import { bitField, clamp } from '../../../base/numbers';
import { orElse, type Task } from '../../../base/task';
import type { ChipPort } from '../chip/chip-port';
import type { OutputBound } from '../stored/sections';
import type { FoundOutput, KnownOutput, SentSetting } from '../stored/state';
import { valueOf, type Change } from './changes';
import { PageView } from './page-view';
import { noteStanding, silentSince, standingOf } from './standing';

const DEFAULT_PERCENT = 10;
const ROUNDING_VOLTS = 1e-9;
/** By OPERATION's bits 5 and 4. */
const MARGINS: readonly (CommandName | undefined)[] = [undefined, 'VOUT_MARGIN_LOW', 'VOUT_MARGIN_HIGH', undefined];
const SETPOINTS: readonly string[] = ['VOUT_COMMAND', 'VOUT_MARGIN_HIGH', 'VOUT_MARGIN_LOW'];
const MOVERS: readonly string[] = [
  ...SETPOINTS,
  'OPERATION',
  'VOUT_MODE',
  'VOUT_TRIM',
  'VOUT_CAL_OFFSET',
  'VOUT_MAX',
  'VOUT_MIN',
  'VOUT_SCALE_LOOP',
];
const STORE = /(^|_)STORE_/;

function volts(value: number): string {
  return `${Number(value.toPrecision(4))} V`;
}

function* marginOf(view: PageView): Task<CommandName | undefined> {
  return MARGINS[bitField((yield* view.raw('OPERATION')) ?? 0, 4, 2)];
}

function* offsetVolts(view: PageView): Task<number> {
  return ((yield* view.value('VOUT_TRIM')) ?? 0) + ((yield* view.value('VOUT_CAL_OFFSET')) ?? 0);
}

function* foundAs(view: PageView): Task<FoundOutput> {
  const offset = yield* offsetVolts(view);
  const commanded = yield* view.value('VOUT_COMMAND');
  // A regulator that its processor commands has no VOUT_COMMAND to go by.
  const level = commanded ? commanded + offset : ((yield* view.value('READ_VOUT')) ?? NaN);
  return { volts: level, offsetVolts: offset, loopScale: (yield* view.value('VOUT_SCALE_LOOP')) || null };
}

export class OutOfBounds extends Withheld {}

/** What is remembered of the chip at one place. */
export interface OutputMemory {
  pages: Record<number, KnownOutput>;
  /** The present one. Undefined in the first edition, where a bound went with a device's name for good. */
  connection: number | undefined;
  /** False in the editions in which a NACK made a chip pass for another. */
  knowsBusyChips: boolean;
  onOtherChip(): void;
}

/** Keeps a real PMBus part's outputs within their bound. It judges by what the chip holds now, never by a cache. */
export class OutputGuard {
  /** By page, for the pages that it has looked at. */
  private readonly found = new Map<number, FoundOutput[]>();
  private sent: SentSetting | undefined;

  constructor(
    private readonly name: string,
    private readonly port: ChipPort,
    private readonly memory: OutputMemory,
    private readonly bound: OutputBound = {},
  ) {}

  /** Throws for a transfer that must not go out. */
  *check(changes: readonly Change[], isAlone: boolean, isRestoring: boolean): Task {
    const register = changes.find(({ name }) => MOVERS.includes(name) || STORE.test(name))?.register;
    if (!register) return;
    const [change] = changes;
    // Another message could select another page first.
    if (!isAlone) throw this.refusal('send a write that moves an output, or a STORE, in a transfer of its own');
    const { port } = this;
    if (STORE.test(register.name)) return yield* this.checkNotMargined();
    const raw = valueOf(port.definition, change);
    if (typeof raw !== 'number') throw this.refusal(`${change.name} must be written whole`);
    this.sent = { name: register.name, raw };
    const present = change.page ?? (yield* port.presentPage());
    const pages = yield* port.pageNumbers();
    const isPaged = pages.length > 1 || this.hasShownPages;
    if (present === undefined && isPaged && this.memory.knowsBusyChips) throw this.silence(['PAGE']);
    const selected = present ?? 0;
    if (selected !== ALL && !pages.includes(selected)) throw this.refusal(`its table has no page ${selected}`);
    for (const page of selected === ALL || register.page === undefined ? pages : [selected]) {
      yield* port.onPage(page, this.after(new PageView(port, page), register, raw, isRestoring));
    }
  }

  /** How the page would stand after a write that is allowed. A restore may put back a margin that is not in use. */
  *after(before: PageView, register: Register, raw: number, isRestoring: boolean): Task<PageView> {
    const view = before.with(register, raw);
    if (!MOVERS.includes(register.name)) return view;
    const name = register.name as CommandName;
    if (!this.port.named(name, view.page))
      throw this.refusal(`${name} is not in its table, so its effect cannot be checked`);
    if (!this.found.has(view.page)) this.found.set(view.page, yield* this.foundOn(before));
    for (const found of this.found.get(view.page) ?? []) yield* this.checkMove(before, view, name, found, isRestoring);
    return view;
  }

  /** After a write, so that the next look can tell our own change from another chip. */
  *noteHowLeft(): Task {
    const { port, memory } = this;
    if (memory.connection === undefined) return;
    for (const page of this.found.keys()) {
      const known = memory.pages[page] as KnownOutput | undefined;
      if (!known) continue;
      const now = yield* orElse(port.onPage(page, standingOf(port, new PageView(port, page))), undefined);
      if (memory.knowsBusyChips) noteStanding(known, now ?? [], this.sent);
      else known.leftAs = now ? JSON.stringify(now) : '';
    }
  }

  /** A generic part's pages are counted by asking it, so one that is busy seems to have no more than one. */
  private get hasShownPages(): boolean {
    const { pages, connection } = this.memory;
    return Object.entries(pages).some(([page, known]) => page !== '0' && known.connection === connection);
  }

  private *checkMove(
    before: PageView,
    view: PageView,
    name: CommandName,
    found: FoundOutput,
    isRestoring: boolean,
  ): Task {
    const margin = yield* marginOf(view);
    if (name === 'OPERATION' && margin === undefined) return;
    const [was, will] = [
      yield* this.output(before, found, yield* marginOf(before)),
      yield* this.output(view, found, margin),
    ];
    if (will !== was) this.checkWithin(will, found, view.page);
    if (SETPOINTS.includes(name) && (name === 'VOUT_COMMAND' || !isRestoring)) {
      this.checkWithin(((yield* view.value(name)) ?? NaN) + (yield* offsetVolts(view)), found, view.page);
    }
  }

  /** Where the chip that is there now was found. While it may still be the one from before, that one's bound holds too. */
  private *foundOn(view: PageView): Task<FoundOutput[]> {
    const { pages, connection } = this.memory;
    const known = pages[view.page] as KnownOutput | undefined;
    const standing = connection === undefined ? undefined : yield* standingOf(this.port, view);
    const leftAs = standing ? JSON.stringify(standing) : '';
    const isSameConnection = connection === undefined || known?.connection === connection;
    const silent = known && standing && this.memory.knowsBusyChips && silentSince(known, standing);
    // Taken for another chip, a busy one would get a second bound, around wherever we have moved its output.
    if (silent && silent.length > 0 && isSameConnection) throw this.silence(silent);
    if (silent && silent.length === 0) noteStanding(known, standing);
    const isAsLeft = known?.leftAs === leftAs;
    if (known && isSameConnection && isAsLeft) return known.found;
    const now = yield* foundAs(view);
    const earlier = known && (isAsLeft || isSameConnection) ? known.found : [];
    const kept = isAsLeft ? earlier : earlier.filter((found) => this.isNear(now.volts, found));
    if (earlier.length > 0 && kept.length === 0) this.memory.onOtherChip();
    if (now.volts > 0) pages[view.page] = { connection: connection ?? 0, leftAs, found: [...kept, now] };
    return [...kept, now];
  }

  private isNear(level: number, found: FoundOutput): boolean {
    const { percent = DEFAULT_PERCENT } = this.bound;
    return Math.abs(level - found.volts) <= (found.volts * percent) / 100 + ROUNDING_VOLTS;
  }

  private *output(view: PageView, found: FoundOutput, margin: CommandName | undefined): Task<number> {
    const setpoint =
      margin === undefined
        ? (yield* view.value('VOUT_COMMAND')) || found.volts - found.offsetVolts
        : ((yield* view.value(margin)) ?? NaN);
    const lowest = (yield* view.value('VOUT_MIN')) ?? 0;
    const highest = (yield* view.value('VOUT_MAX')) ?? Infinity;
    // Telling the chip of another feedback divider than the fitted one moves the output by as much.
    const scale = found.loopScale ? ((yield* view.value('VOUT_SCALE_LOOP')) ?? NaN) / found.loopScale : 1;
    return clamp(setpoint + (yield* offsetVolts(view)), lowest, highest) * scale;
  }

  private checkWithin(level: number, found: FoundOutput, page: number): void {
    const { percent = DEFAULT_PERCENT, pages = {} } = this.bound;
    if (Number.isNaN(level)) {
      throw this.refusal(`the output voltage of page ${page} cannot be worked out; describe the chip's format`);
    }
    const mend = 'vout-bound in the board file sets another';
    if (!pages[page] && !(found.volts > 0)) {
      throw this.refusal(`page ${page} was found with no output voltage, so it has no bound; ${mend}`);
    }
    const [low, high] = pages[page] ?? [-percent, percent].map((share) => found.volts * (1 + share / 100));
    if (level >= low - ROUNDING_VOLTS && level <= high + ROUNDING_VOLTS) return;
    const source = pages[page]
      ? 'from the board file'
      : `${percent}% from the ${volts(found.volts)} that it was found at`;
    throw this.refusal(
      `${volts(level)} on page ${page} is outside ${volts(low)} to ${volts(high)} (${source}); ${mend}`,
    );
  }

  private *checkNotMargined(): Task {
    const { port } = this;
    for (const page of yield* port.pageNumbers()) {
      if ((yield* port.onPage(page, marginOf(new PageView(port, page)))) === undefined) continue;
      throw this.refusal(
        `page ${page} is margined, and a STORE would make that last; set OPERATION back to nominal first`,
      );
    }
  }

  private silence(names: readonly string[]): Withheld {
    const reason = `it did not answer for ${names.join(', ')}; try again or, if it is another chip, run "bench reconnect"`;
    return new Withheld('ENXIO', `not sent to the real ${this.name}: ${reason}`, reason);
  }

  private refusal(reason: string): OutOfBounds {
    return new OutOfBounds('ERANGE', `not sent to the real ${this.name}: ${reason}`, reason);
  }
}
