import type { DeviceDescription, Properties } from '../../hardware/description';
import { fittedOf, type PropertyReader } from '../../hardware/properties';
import type { Lookup } from '../../hardware/registers';
import { InputError } from '../../base/input-error';
import { range } from '../../base/numbers';
import { didYouMean } from '../../base/suggest';
import { formatRule, inOneShape, withFormat, type FormatRule, type PmbusCommand } from './command';
import { DEFAULTS } from './defaults';
import {
  UNSUPPORTED_REACTIONS,
  type Nominal,
  type PageSpec,
  type PmbusPart,
  type ResetValue,
  type Wired,
} from './part';
import { onPage, WATCHES, type Signal, type Watch } from './signals';

/** What a board says of one device. */
export interface Fitting extends Pick<DeviceDescription, 'place' | 'inputs' | 'properties' | 'fitted' | 'extras'> {
  /** Its board has `hasFormerChips`. */
  isFormer?: boolean;
}

export type RawValue = number | readonly number[];

const COMMAND_NAME = /^[A-Z][A-Z0-9_]+$/;
const INPUT_SIDE = /^(READ|MFR)_[IP]IN|^[IP]IN_O/;
/** These follow from other signals, so they have no input. */
const DERIVED_SIGNALS: readonly Signal[] = ['iin', 'pin', 'pout', 'duty', 'frequency'];
const LOAD_HEADROOM = 1.5;

/** What the board says that a command is programmed with: for this page, else for all. */
export function fittedValue({ properties, fitted }: Fitting, name: string, page: number): ResetValue | undefined {
  const values = { ...properties, ...fitted };
  const value = (values[`page${page}`] as Properties | undefined)?.[name] ?? values[name];
  return value === false ? undefined : (value as ResetValue | undefined);
}

/** A count from 1 to `most`, if the board gives one. */
export function fittedCount(fitting: Fitting, name: string, most: number): number | undefined {
  const count = fittedOf(fitting).values[name];
  if (count === undefined || (typeof count === 'number' && range(most, 1).includes(count))) return count;
  throw new InputError(fitting.place, `fitted: ${name} must be a whole number from 1 to ${most}`);
}

/** Where a command's value is kept: on its page, or on page 0 if all pages share it. */
export function slotOf(command: PmbusCommand, page: number): number {
  return command.address + (command.page === undefined ? 0 : page << 8);
}

/** One page of a chip, as fitted. */
export class PageLayout {
  readonly byCode = new Map<number, PmbusCommand>();
  readonly byName = new Map<string, PmbusCommand>();
  /** The name of the input behind each signal that the page has a sensor for. */
  readonly inputNames = new Map<Signal | 'enable', string>();
  readonly watches: readonly Watch[];
  readonly histories: readonly PmbusCommand[];

  constructor(
    readonly number: number,
    readonly spec: PageSpec,
    readonly nominal: Nominal,
    commands: readonly PmbusCommand[],
    watches: readonly Watch[],
    wired: Wired,
  ) {
    for (const command of commands) {
      const isHere = typeof command.page === 'number' ? command.page === number : command.onPages?.includes(number);
      if (isHere !== false) this.byCode.set(command.address, command);
    }
    for (const command of this.byCode.values()) {
      this.byName.set(command.name, command);
      if (command.shows) this.addInput(command.shows, command.page === undefined ? 0 : number);
    }
    if (spec.kind !== 'monitor') {
      for (const name of ['vout', 'iout', 'enable'] as const) this.inputNames.set(name, onPage(name, number));
      if (spec.kind === 'switch' || this.byName.has('VIN_ON')) this.addInput('vin', number);
    }
    for (const signal of spec.alsoSenses ?? []) this.addInput(signal, number);
    this.watches = watches.filter(({ limit }) => this.byName.has(limit) || limit in wired);
    this.histories = [...this.byCode.values()].filter((command) => command.keeps);
  }

  /** All pages share one `vin`. */
  private addInput(signal: Signal, page: number): void {
    if (DERIVED_SIGNALS.includes(signal)) return;
    this.inputNames.set(signal, onPage(signal, signal === 'vin' ? 0 : page));
  }
}

/** A part as one board has it: its commands by page, and their values as it leaves the factory. */
export class PmbusLayout {
  readonly commands: readonly PmbusCommand[];
  /** By page number, with gaps. */
  readonly pageAt: readonly (PageLayout | undefined)[];
  readonly pages: readonly PageLayout[];
  readonly formatOf: FormatRule;
  readonly unsupported: PmbusPart['unsupported'];
  private readonly fitted: PropertyReader;
  private readonly moved = new Map<string, readonly PageLayout[]>();
  private readonly resets = new Map<number, RawValue>();

  constructor(
    readonly part: PmbusPart,
    private readonly fitting: Fitting,
  ) {
    this.fitted = fittedOf(fitting);
    this.formatOf = typeof part.formats === 'function' ? part.formats : formatRule(part.formats);
    const keyOf = ({ name, page }: PmbusCommand): string => (typeof page === 'number' ? `${name} ${page}` : name);
    const latest = new Map(part.commands.map((command) => [keyOf(command), command]));
    this.commands = [...latest.values()]
      .filter(({ name }) => this.fitted.values[name] !== false)
      .map((command) => inOneShape(withFormat(command, this.formatOf)));
    const watches = [...new Map([...WATCHES, ...(part.watches ?? [])].map((each) => [each.limit, each])).values()];
    this.pageAt = part.pages.map(
      (spec, page) =>
        spec && new PageLayout(page, spec, this.nominalOf(spec, page), this.commands, watches, part.wired ?? {}),
    );
    this.pages = this.pageAt.filter((page) => page !== undefined);
    this.unsupported = this.reactionToUnsupported();
    this.checkFitted(
      this.fitted,
      part.commands.map(({ name }) => name),
    );
  }

  /** The pages that an input bears on. On a chip that measures its input current or power, each bears on all. */
  pagesMovedBy(input: string): readonly PageLayout[] {
    let pages = this.moved.get(input);
    if (!pages) {
      const isJoined = this.commands.some(({ shows }) => shows === 'iin' || shows === 'pin');
      const readers = this.pages.filter(({ inputNames }) => [...inputNames.values()].includes(input));
      this.moved.set(input, (pages = isJoined || readers.length === 0 ? this.pages : readers));
    }
    return pages;
  }

  /** The pages whose draw counts in this page's input current and power. */
  meteredWith(page: PageLayout): readonly PageLayout[] {
    return this.part.metersEachRail ? [page] : this.pages;
  }

  resetOf(command: PmbusCommand, page: PageLayout): RawValue {
    const slot = slotOf(command, page.number);
    let raw = this.resets.get(slot);
    if (raw === undefined) {
      const home =
        command.page === undefined ? (this.pages.find((each) => each.byName.has(command.name)) ?? page) : page;
      this.resets.set(slot, (raw = this.workOutReset(command, home)));
    }
    return raw;
  }

  /** A setting that has no command, if the part has it. The board may give its own. */
  wiredValue(name: string, page: PageLayout, lookup: Lookup): number | undefined {
    const wired = this.part.wired?.[name];
    if (wired === undefined) return undefined;
    const given = fittedValue(this.fitting, name, page.number) as number | undefined;
    return given ?? (typeof wired === 'function' ? wired(page.nominal, lookup) : wired);
  }

  resetLookup(page: PageLayout): Lookup {
    return (code) => {
      const command = page.byCode.get(code);
      const raw = command && this.resetOf(command, page);
      return typeof raw === 'number' ? raw : undefined;
    };
  }

  private workOutReset(command: PmbusCommand, page: PageLayout): RawValue {
    const fitted = fittedValue(this.fitting, command.name, page.number);
    if (fitted === undefined && command.reset !== undefined) return command.reset;
    const given = fitted ?? this.part.resets?.[command.name] ?? DEFAULTS[command.name];
    const value = typeof given === 'function' ? given(this.nominalFor(command, page), page.number) : given;
    if (command.bytes === 'block') {
      if (typeof value === 'string') return [...value].map((character) => character.charCodeAt(0) & 0xff);
      return typeof value === 'number' ? [value] : (value ?? []);
    }
    if (typeof value !== 'number') return 0;
    return command.encode ? (command.encode(value, this.resetLookup(page)) ?? 0) : value;
  }

  /** A limit on the input allows for every page that is metered with it. */
  private nominalFor(command: PmbusCommand, page: PageLayout): Nominal {
    if (!INPUT_SIDE.test(command.name)) return page.nominal;
    const fed = this.meteredWith(page).filter((other) => other.inputNames.has('iout'));
    const ratedWatts = fed.reduce((sum, { nominal }) => sum + nominal.vout * nominal.ratedAmps, 0);
    return ratedWatts > 0 ? { ...page.nominal, ratedAmps: ratedWatts / page.nominal.vout } : page.nominal;
  }

  private nominalOf(spec: PageSpec, page: number): Nominal {
    const stated = (value: unknown): number | undefined => (typeof value === 'number' && value > 0 ? value : undefined);
    const input = (name: string, at: number): number | undefined => stated(this.fitting.inputs?.[onPage(name, at)]);
    const vin = input('vin', 0) ?? this.part.inputVolts ?? 12;
    const usualVout = spec.kind === 'switch' ? vin * (spec.voltageRatio ?? 1) : (spec.volts ?? 1);
    const vout = input('vout', page) ?? stated(fittedValue(this.fitting, 'VOUT_COMMAND', page)) ?? usualVout;
    const iout = input('iout', page) ?? spec.amps ?? (spec.ratedAmps ?? 20) / 4;
    return { vin, vout, iout, ratedAmps: Math.max(spec.ratedAmps ?? 20, iout * LOAD_HEADROOM) };
  }

  private reactionToUnsupported(): PmbusPart['unsupported'] {
    const given = this.fitted.values.unsupported ?? this.part.unsupported;
    const reaction = UNSUPPORTED_REACTIONS.find((known) => known === given);
    return reaction ?? this.refuse(`unsupported must be one of ${UNSUPPORTED_REACTIONS.join(', ')}`);
  }

  private checkFitted(fitted: PropertyReader, names: string[]): void {
    for (const [name, child] of fitted.children()) {
      const page = /^page(\d+)$/.exec(name)?.[1];
      if (page === undefined) continue;
      if (!this.pageAt[Number(page)]) this.refuse(`the chip has no page ${page}`);
      this.checkFitted(child, names);
    }
    for (const [name, value] of Object.entries(fitted.values)) {
      if (!COMMAND_NAME.test(name)) continue;
      if (this.part.wired?.[name] !== undefined) {
        if (typeof value !== 'number') this.refuse(`${name} takes a number`);
        continue;
      }
      if (!names.includes(name)) this.refuse(`the chip has no command ${name}${didYouMean(name, names)}`);
      const command = this.commands.find((each) => each.name === name);
      if (!command) continue;
      const problem = resetProblem(command, value);
      if (problem) this.refuse(problem);
    }
  }

  private refuse(reason: string): never {
    throw new InputError(this.fitting.place, `fitted: ${reason}`);
  }
}

function isWhole(value: unknown, bytes: number): boolean {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < 256 ** bytes;
}

/** Why a command cannot start with this value, if it cannot. */
export function resetProblem({ name, bytes, measure, live }: PmbusCommand, value: unknown): string | undefined {
  if (live || bytes === 0) return `${name} is not a setting, so it takes no value`;
  if (bytes === 'block') {
    const isBlock = typeof value === 'string' || [value].flat().every((byte) => isWhole(byte, 1));
    const fits = isBlock && (typeof value === 'string' ? value : [value].flat()).length <= 255;
    return fits ? undefined : `${name} takes text or a list of bytes, at most 255 long`;
  }
  if (measure) return typeof value === 'number' ? undefined : `${name} takes a number`;
  return isWhole(value, bytes) ? undefined : `${name} takes a whole number from 0 to ${256 ** bytes - 1}`;
}
