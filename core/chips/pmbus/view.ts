import type { Device } from '../../hardware/device';
import type { Lookup, Quantity } from '../../hardware/registers';
import { bitField, range } from '../../base/numbers';
import { Code } from './codes';
import type { PmbusCommand } from './command';
import { isPmbusDefinition } from './define';
import { voltageSourceOf } from './fields';
import { isMakersStatus } from './flags';
import type { PageLayout, PmbusLayout, RawValue } from './layout';
import { PmbusModel } from './model/model';
import type { OffCause } from './model/off-cause';
import type { Phase } from './model/state';
import type { Signal } from './signals';
import { SUMMARIES, Summary } from './status';

/** A PMBus device as plain data for a display. All of it comes from peeks, so looking changes nothing. */

export interface LimitView {
  command: string;
  side: 'above' | 'below';
  isFault: boolean;
  value: number;
  /** Its status bit is latched. */
  tripped: boolean;
}

export interface ReadingView extends Quantity {
  signal: Signal;
  command: string;
  limits: LimitView[];
}

export interface StatusNode {
  name: string;
  set: boolean;
  /** For a register: its code and its value. */
  code?: number;
  raw?: number;
  children: StatusNode[];
}

export interface RailView {
  page: number;
  /** It has an output that OPERATION switches, and margins. */
  switchable: boolean;
  marginable: boolean;
  /** Null where the status has not been seen. */
  on: boolean | null;
  powerGood: boolean | null;
  margin: 'low' | 'high' | null;
  /** Where it is in turning on or off, and why it is off; null for a real chip or a register image. */
  phase: Phase | null;
  off: OffCause | null;
  readings: ReadingView[];
  /** Empty unless it is a model with several phases. */
  phaseAmps: number[];
  /** STATUS_WORD, its bits, the registers that they stand for, and those registers' bits. */
  status: StatusNode | null;
}

export interface CommandView {
  command: Pick<PmbusCommand, 'name' | 'address' | 'bytes' | 'access' | 'fields' | 'effect' | 'storedOnly'>;
  /** Null for what cannot be read, or has not been seen. */
  raw: RawValue | null;
  quantity: Quantity | null;
  text: string | null;
  /** Null for what the chip changes by itself. */
  reset: RawValue | null;
  changed: boolean;
}

function layoutOf({ definition }: Device): PmbusLayout | undefined {
  return isPmbusDefinition(definition) ? definition.layout : undefined;
}

/** For a row's `decode` and `encode`. */
function lookupOn(device: Device, page: number): Lookup {
  return (code) => {
    const raw = device.peek(code, page);
    return typeof raw === 'number' ? raw : undefined;
  };
}

function bitsOf(command: PmbusCommand, raw: number): StatusNode[] {
  const { fields = [], bytes } = command;
  return range(8 * (bytes === 'block' ? 2 : bytes))
    .reverse()
    .flatMap((bit) => {
      const field = fields.find((each) => bit >= each.bit && bit < each.bit + (each.width ?? 1));
      if (!field) return bitField(raw, bit) ? [{ name: `bit ${bit}`, set: true, children: [] }] : [];
      if (field.bit !== bit) return [];
      const value = bitField(raw, bit, field.width);
      const isPlain = (field.width ?? 1) === 1 && !field.choices;
      const name = isPlain ? field.name : `${field.name}: ${field.choices?.[value] ?? value}`;
      return [{ name, set: value !== 0, children: [] }];
    });
}

/** A register of the maker's own that no bit of STATUS_WORD stands for comes after the bits. */
function statusTree(device: Device, page: PageLayout): StatusNode | null {
  const register = (command: PmbusCommand | undefined): StatusNode[] => {
    const value = command && device.peek(command.address, page.number);
    const raw = typeof value === 'object' ? command?.flagsIn?.(value) : value;
    if (!command || raw === undefined) return [];
    return [{ name: command.name, set: raw !== 0, code: command.address, raw, children: bitsOf(command, raw) }];
  };
  const standard = (code: number): StatusNode[] => {
    const command = page.byCode.get(code);
    return command?.name.startsWith('STATUS_') ? register(command) : [];
  };
  const [root] = [...standard(Code.STATUS_WORD), ...standard(Code.STATUS_BYTE)];
  if (!root) return null;
  for (const bit of root.children) {
    const summary = Summary[bit.name as keyof typeof Summary];
    const whole = SUMMARIES.filter((row) => row.summary === summary && row.mask === 0xff);
    bit.children = whole.flatMap(({ code }) => standard(code));
  }
  // A shutdown cause or a live pin may set no summary bit.
  const summary = root.children.find(({ name }) => name === 'MFR_SPECIFIC');
  const unsummed = standard(Code.STATUS_MFR_SPECIFIC).filter(({ set }) => !summary || (set && !summary.set));
  if (summary && unsummed.length > 0) summary.children = [];
  // A block that repeats another register's flags adds nothing.
  const makers = [...page.byCode.values()].filter(isMakersStatus);
  const distinct = makers.filter((command) => makers.find(({ fields }) => fields === command.fields) === command);
  root.children.push(...unsummed, ...distinct.flatMap(register));
  return root;
}

/** A few parts set bit 11 while power is good, and their tables name it so. */
function isPowerGood(page: PageLayout, statusWord: number): boolean {
  const isInverted = page.byCode.get(Code.STATUS_WORD)?.fields?.some(({ name }) => name === 'POWER_GOOD') ?? false;
  return Boolean(statusWord & Summary.POWER_GOOD_N) === isInverted;
}

function readingsOf(page: PageLayout, lookup: Lookup, model: PmbusModel<unknown> | undefined): ReadingView[] {
  const decoded = (command: PmbusCommand | undefined): Quantity | undefined => {
    const raw = command && lookup(command.address);
    return raw === undefined ? undefined : command?.decode?.(raw, lookup);
  };
  const commands = [...page.byCode.values()].sort((a, b) => a.address - b.address);
  return commands.flatMap((command) => {
    const { shows: signal, keeps, name } = command;
    const quantity = signal && !keeps ? decoded(command) : undefined;
    if (!signal || !quantity) return [];
    const limits = page.watches.flatMap(({ limit, signals, side, status, mask, response }) => {
      const value = signals.includes(signal) ? decoded(page.byName.get(limit))?.value : undefined;
      const tripped = Boolean((lookup(status) ?? 0) & mask);
      return value === undefined ? [] : [{ command: limit, side, isFault: response !== undefined, value, tripped }];
    });
    // READ_IOUT shows one phase while PHASE selects one, and the rail's current is wanted here.
    const value = quantity.value * (model?.phasesSharing(command, page) ?? 1);
    return [{ ...quantity, value, signal, command: name, limits }];
  });
}

function modelOf(device: Device): PmbusModel<unknown> | undefined {
  const chip = device.real ? undefined : device.current();
  return chip instanceof PmbusModel ? chip : undefined;
}

/** The pages that deliver nothing, each with why. Empty unless it is the model of a PMBus chip, and has power. */
export function offPagesOf(device: Device): { page: number; cause: OffCause }[] {
  const model = layoutOf(device) && device.powered ? modelOf(device) : undefined;
  return (model?.layout.pages ?? []).flatMap(({ number: page }) => {
    const cause = model?.offCause(page);
    return cause ? [{ page, cause }] : [];
  });
}

/** One for each page that has a reading. Empty unless it is a PMBus chip. */
export function railsOf(device: Device): RailView[] {
  const model = modelOf(device);
  return (layoutOf(device)?.pages ?? []).flatMap((page): RailView[] => {
    if (![...page.byCode.values()].some((command) => command.shows)) return [];
    const lookup = lookupOn(device, page.number);
    const readings = readingsOf(page, lookup, model);
    const rail = model?.railState(page.number);
    const word = lookup(Code.STATUS_WORD);
    const status = word ?? lookup(Code.STATUS_BYTE);
    const switchable = page.spec.kind !== 'monitor' && page.byName.has('OPERATION');
    const amps = readings.find(({ signal }) => signal === 'iout')?.value;
    const phases = page.spec.phases ?? 1;
    return [
      {
        page: page.number,
        switchable,
        marginable: switchable && page.byName.has('VOUT_MARGIN_HIGH'),
        on: status === undefined ? null : !(status & Summary.OFF),
        powerGood: rail?.powerGood ?? (word === undefined ? null : isPowerGood(page, word)),
        margin: ([null, 'low', 'high', null] as const)[voltageSourceOf(lookup(Code.OPERATION) ?? 0)],
        phase: rail?.phase ?? null,
        off: model?.offCause(page.number) ?? null,
        readings,
        phaseAmps: model && amps !== undefined && phases > 1 ? Array(phases).fill(amps / phases) : [],
        status: statusTree(device, page),
      },
    ];
  });
}

/** Every command of a page, in order of code. */
export function commandsOf(device: Device, pageNumber: number): CommandView[] {
  const layout = layoutOf(device);
  const page = layout?.pageAt[pageNumber];
  if (!layout || !page) return [];
  const lookup = lookupOn(device, pageNumber);
  return [...page.byCode.values()]
    .sort((a, b) => a.address - b.address)
    .map((row) => {
      const { name, address, bytes, access, fields, effect, storedOnly } = row;
      const raw = device.peek(address, pageNumber) ?? null;
      const reset = raw === null || row.live || effect === 'navigation' ? null : layout.resetOf(row, page);
      return {
        command: { name, address, bytes, access, fields, effect, storedOnly },
        raw,
        quantity: (typeof raw === 'number' && row.decode?.(raw, lookup)) || null,
        text: row.text && raw !== null && typeof raw !== 'number' ? String.fromCharCode(...raw) : null,
        reset,
        changed: reset !== null && String(raw) !== String(reset),
      };
    });
}
