import { fromLowFirst, lowBytesFirst } from '../../base/numbers';
import type { ChipContext, ChipState } from '../../hardware/chip';
import { Code } from '../pmbus/codes';
import type { PmbusCommand } from '../pmbus/command';
import type { PageLayout, PmbusLayout, RawValue } from '../pmbus/layout';
import { InputStatus, IoutStatus, TemperatureStatus, VoutStatus } from '../pmbus/status';
import { MICROSECOND_NS, MILLISECOND_NS } from '../../base/time';
import { LOG_FORMATS, type Cell, type LogFormat } from './log-formats';
import { Ltc2978Model } from './model';
import { FAULT_LOG_ENABLE, LogStatus, VARIANTS } from './variants';

const ROUND_NS = 100 * MILLISECOND_NS;
/** With the round of the fault itself, these fill the longest log. */
const EARLIER_ROUNDS = 5;
const TIME_STEP_NS = 200 * MICROSECOND_NS;
/** In a controller's STATUS_MFR_SPECIFIC. */
const FAULT_LOG_PRESENT = 0x08;
const STORED_BY_COMMAND = 0xff;
/** Written to MFR_COMMAND_PLUS, it has MFR_DATA_PLUS0 give the log's length and then its words. */
const READ_LOG_BY_WORDS = 0x00ee;

/** A controller names the fault by this code, and its page by the upper four bits. */
const SOURCES: readonly [source: number, status: number, mask: number][] = [
  [0, Code.STATUS_VOUT, VoutStatus.TON_MAX_FAULT],
  [1, Code.STATUS_VOUT, VoutStatus.VOUT_OV_FAULT],
  [2, Code.STATUS_VOUT, VoutStatus.VOUT_UV_FAULT],
  [3, Code.STATUS_IOUT, IoutStatus.IOUT_OC_FAULT | IoutStatus.IOUT_UC_FAULT],
  [5, Code.STATUS_TEMPERATURE, TemperatureStatus.OT_FAULT],
  [6, Code.STATUS_TEMPERATURE, TemperatureStatus.UT_FAULT],
  [7, Code.STATUS_INPUT, InputStatus.VIN_OV_FAULT | InputStatus.VIN_UV_FAULT],
];

interface FaultLog {
  poweredNs: number;
  nextRoundNs: number;
  /** The records of the last rounds, the latest first. */
  rounds: number[][];
  /** The log in EEPROM. */
  stored: number[] | null;
  /** Whether a controller shows that it has one. */
  announced: boolean;
  /** A manager's copy of it in RAM, which stays until it is read. */
  restored: number[] | null;
  /** What MFR_DATA_PLUS0 has still to give. */
  unread: number[];
}

/** Keeps the last rounds of readings, and stores them when a fault turns an output off. */
export class LoggingModel extends Ltc2978Model<FaultLog> {
  protected override readonly rememberedNs = (EARLIER_ROUNDS + 1) * ROUND_NS;
  private readonly format: LogFormat;
  private readonly isController: boolean;
  /** By page: the log as it was when a fault was seen, in case the output then goes off. */
  private readonly drafts = new Map<number, number[]>();

  constructor(context: ChipContext, layout: PmbusLayout) {
    super(context, layout);
    this.format = LOG_FORMATS[context.definition.name] as LogFormat;
    this.isController = VARIANTS[context.definition.name].isController ?? false;
  }

  override catchUp(): void {
    super.catchUp();
    this.recordRounds(this.nowNs);
  }

  override restore(saved: ChipState): void {
    super.restore(saved);
    this.state.own ??= this.resetOwn(undefined);
  }

  protected override resetOwn(previous: FaultLog | undefined): FaultLog {
    const { stored = null, announced = false } = previous ?? {};
    const poweredNs = this.nowNs;
    return { poweredNs, nextRoundNs: poweredNs + ROUND_NS, rounds: [], stored, announced, restored: null, unread: [] };
  }

  protected override evaluate(atNs: number = this.nowNs, skipsStartUp?: boolean, pages?: readonly PageLayout[]): void {
    this.recordRounds(atNs);
    super.evaluate(atNs, skipsStartUp, pages);
    if (this.drafts.size === 0) return;
    const [, log] = [...this.drafts].find(([page]) => this.hasFaultedOff(page)) ?? [];
    this.drafts.clear();
    if (log) this.store(log);
  }

  protected override inspected(page: PageLayout, atNs: number): void {
    const { stored, announced } = this.state.own;
    if (announced) this.status.hold(Code.STATUS_MFR_SPECIFIC, page, FAULT_LOG_PRESENT);
    if (stored || !this.isEnabled || !this.rails[page.number].delivering) return;
    const [source] = SOURCES.find(([, status, mask]) => this.status.lasting(status, page) & mask) ?? [];
    if (source !== undefined) this.drafts.set(page.number, this.logAt(atNs, (page.number << 4) | source));
  }

  protected override present(command: PmbusCommand, page: PageLayout): RawValue {
    const { stored, restored, unread } = this.state.own;
    switch (command.name) {
      case 'MFR_FAULT_LOG':
        return this.isController ? (stored ?? []) : (restored ?? this.logAt(this.nowNs));
      case 'MFR_FAULT_LOG_STATUS':
        return (stored ? LogStatus.EEPROM : 0) | (restored ? LogStatus.RAM : 0);
      case 'MFR_DATA_PLUS0':
        return fromLowFirst(unread.slice(0, 2));
      default:
        return super.present(command, page);
    }
  }

  protected override onRead(command: PmbusCommand, page: PageLayout): RawValue {
    if (command.name !== 'MFR_FAULT_LOG' && command.name !== 'MFR_DATA_PLUS0') return super.onRead(command, page);
    const { own } = this.state;
    const value = this.present(command, page);
    const isLastWord = own.unread.length === 1;
    if (command.name === 'MFR_FAULT_LOG' || isLastWord) own.restored = null;
    if (command.name === 'MFR_DATA_PLUS0') own.unread = own.unread.slice(2);
    return value;
  }

  protected override onWrite(command: PmbusCommand, page: PageLayout, value: RawValue): boolean {
    const { own } = this.state;
    if (command.name === 'MFR_FAULT_LOG_RESTORE') own.restored = own.stored;
    else if (command.name === 'MFR_FAULT_LOG_CLEAR') this.clear();
    else if (command.name === 'MFR_FAULT_LOG_STORE' && !own.stored && (this.isController || this.isEnabled))
      this.store(this.logAt(this.nowNs));
    else if (command.name === 'MFR_COMMAND_PLUS' && value === READ_LOG_BY_WORDS)
      own.unread = [...lowBytesFirst(this.format.bytes, 2), ...(own.restored ?? this.logAt(this.nowNs))];
    return super.onWrite(command, page, value);
  }

  private get isEnabled(): boolean {
    return Boolean((this.settings.value('MFR_CONFIG_ALL', this.layout.pages[0]) ?? 0) & FAULT_LOG_ENABLE);
  }

  /** A manager waits until it has given up retrying. */
  private hasFaultedOff(page: number): boolean {
    const { phase } = this.state.rails[page];
    return phase === 'latched-off' || (this.isController && (phase === 'retry-delay' || phase === 'held-off'));
  }

  private store(log: number[]): void {
    const { own } = this.state;
    own.stored = log;
    own.announced = this.isController && this.isEnabled;
    if (!own.announced) return;
    for (const page of this.layout.pages) this.status.hold(Code.STATUS_MFR_SPECIFIC, page, FAULT_LOG_PRESENT);
  }

  private clear(): void {
    Object.assign(this.state.own, { stored: null, announced: false, restored: null });
    this.evaluate();
    for (const page of this.layout.pages) this.status.clear([Code.STATUS_MFR_SPECIFIC], page, FAULT_LOG_PRESENT);
  }

  /** Nothing has changed since the last event, so the rounds that have ended can be worked out late. */
  private recordRounds(untilNs: number): void {
    const { own } = this.state;
    const ended = Math.floor((untilNs - own.nextRoundNs) / ROUND_NS) + 1;
    if (ended <= 0) return;
    own.nextRoundNs += ended * ROUND_NS;
    const fresh = Array.from({ length: Math.min(ended, EARLIER_ROUNDS) }, (_, age) =>
      this.bytesOf(this.format.record, 'big', own.nextRoundNs - (age + 1) * ROUND_NS),
    );
    own.rounds = [...fresh, ...own.rounds].slice(0, EARLIER_ROUNDS);
  }

  private logAt(atNs: number, source: number = STORED_BY_COMMAND): number[] {
    const { opening, summary, summaryOrder, record, usedBytes, bytes } = this.format;
    const { poweredNs, rounds } = this.state.own;
    const id = this.settings.value('MFR_SPECIAL_ID', this.layout.pages[0]) ?? 0;
    const named = { source, 'id-high': id >> 8, 'id-low': id & 0xff };
    const used = [
      ...opening.map((byte) => (typeof byte === 'number' ? byte : named[byte])),
      ...lowBytesFirst(Math.floor((atNs - poweredNs) / TIME_STEP_NS), 6),
      ...this.bytesOf(summary, summaryOrder, atNs),
      ...this.bytesOf(record, 'big', atNs),
      ...rounds.flat(),
    ].slice(0, usedBytes);
    return [...used, ...Array<number>(bytes - used.length).fill(0)];
  }

  private bytesOf(cells: readonly Cell[], order: LogFormat['summaryOrder'], atNs: number): number[] {
    const bytes: number[] = [];
    for (const cell of cells) {
      const own = typeof cell === 'number' ? lowBytesFirst(0, cell) : this.commandBytes(...cell, atNs);
      bytes.push(...(order === 'big' ? own.reverse() : own));
    }
    return bytes;
  }

  private commandBytes(name: string, pageNumber: number, atNs: number): number[] {
    const page = this.layout.pages[pageNumber];
    const command = page.byName.get(name);
    // A board can take a command away. Every one that is not a status byte is a word.
    if (!command) return lowBytesFirst(0, name.startsWith('STATUS_') && name !== 'STATUS_WORD' ? 1 : 2);
    if (!command.shows) return lowBytesFirst(super.present(command, page) as number, command.bytes as number);
    const reading = this.measure(command.shows, page, atNs);
    const value = command.keeps ? this.history.read(command, page, reading, atNs) : reading;
    return lowBytesFirst(this.encode(command, page, value), 2);
  }
}
