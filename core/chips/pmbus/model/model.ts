import { fromLowFirst, lowBytesFirst } from '../../../base/numbers';
import type { ChipContext, I2cTarget } from '../../../hardware/chip';
import { isReadable, isWritable } from '../../../hardware/registers';
import { SMBUS_TIMEOUT_NS } from '../../../hardware/smbus';
import { ALL, Code } from '../codes';
import type { PmbusCommand } from '../command';
import { standardCommand } from '../commands';
import { Capability } from '../fields';
import type { PageLayout, PmbusLayout, RawValue } from '../layout';
import { CmlStatus, Summary } from '../status';
import { coefficientsAnswer, isProtected, isValidData, queryAnswer } from './command-rules';
import { PowerModel } from './power-model';
import { dataLength, PmbusTarget, type CommandSet } from './protocol';
import { restingRail } from './state';
import { DETAIL_CODES } from './status-registers';

const STORE_COMMAND = /^(RE)?STORE_(DEFAULT|USER)_(ALL|CODE)$/;

function isStatusDetail({ name, address }: PmbusCommand): boolean {
  return name.startsWith('STATUS_') && DETAIL_CODES.includes(address);
}

/**
 * The PMBus device engine: a part's table, acted on. It knows commands by name, so a part may move one or use its
 * code for something else. A family that needs more overrides the hooks, here and in PowerModel.
 */
export class PmbusModel<Own = null> extends PowerModel<Own> implements CommandSet {
  readonly i2c: I2cTarget;

  constructor(context: ChipContext, layout: PmbusLayout) {
    super(context, layout);
    this.i2c = new PmbusTarget(this, context);
  }

  get unsupported(): CommandSet['unsupported'] {
    return this.layout.unsupported;
  }

  get handlesPec(): boolean {
    return Boolean((this.sharedSetting('CAPABILITY') ?? 0) & Capability.PEC);
  }

  alerting(): boolean {
    const { SMBALERT } = Capability;
    return this.state.alerting && Boolean((this.sharedSetting('CAPABILITY') ?? SMBALERT) & SMBALERT);
  }

  answerAlert(): number {
    this.state.alerting = false;
    return 0;
  }

  peek(address: number, pageNumber: number): RawValue | undefined {
    const page = this.layout.pageAt[pageNumber];
    const command = page?.byCode.get(address);
    return page && command && isReadable(command) && !command.processCall ? this.present(command, page) : undefined;
  }

  ready(): boolean {
    const { lastStopNs } = this.state;
    return lastStopNs === null || this.context.wireTimeNs() - lastStopNs >= (this.layout.part.leastGapNs ?? 0);
  }

  stopped(): void {
    if (this.layout.part.leastGapNs) this.state.lastStopNs = this.context.wireTimeNs();
  }

  takesData(startNs: number): boolean {
    const { lastWriteNs } = this.state;
    return lastWriteNs === null || startNs - lastWriteNs >= (this.layout.part.leastWriteGapNs ?? 0);
  }

  find(code: number, selected: number = this.state.page): PmbusCommand | undefined {
    if (selected !== ALL) return this.layout.pageAt[selected]?.byCode.get(code);
    return this.layout.pages.find((page) => page.byCode.has(code))?.byCode.get(code);
  }

  /** A command of another page, or one that the board has taken away, is no gap in the model. */
  noteUnknown(code: number): void {
    if (this.layout.part.commands.some(({ address }) => address === code)) return;
    this.context.noteUnknown(code, standardCommand(code));
  }

  busTimeoutNs(): number {
    return SMBUS_TIMEOUT_NS;
  }

  complain(mask: number): void {
    this.status.raise(Code.STATUS_CML, this.layout.pageAt[this.state.page] ?? this.layout.pages[0], mask);
  }

  /** With every page selected, the first page that has the command answers. */
  read(command: PmbusCommand, request: readonly number[], selected: number = this.state.page): number[] | undefined {
    if (!isReadable(command)) {
      if (this.unsupported !== 'ones') this.complain(CmlStatus.INVALID_COMMAND);
      return undefined;
    }
    const [page] = this.pagesWith(command, selected);
    let value: RawValue | undefined;
    if (!command.processCall) value = request.length === 0 ? this.onRead(command, page) : undefined;
    else if (request[0] === request.length - 1) value = this.onCall(command, page, request.slice(1));
    if (value === undefined) this.complain(CmlStatus.INVALID_DATA);
    if (typeof value === 'number') return lowBytesFirst(value, command.bytes as number);
    return value && [value.length, ...value];
  }

  write(command: PmbusCommand, data: readonly number[], selected: number = this.state.page): void {
    // An outside controller can let time pass between the START and the STOP.
    this.catchUp();
    if (!isWritable(command)) return this.complain(CmlStatus.INVALID_COMMAND);
    if (this.layout.part.leastWriteGapNs && data.length > 0) this.state.lastWriteNs = this.context.wireTimeNs();
    if (command.name === 'PAGE_PLUS_WRITE') return this.writeOnPage(data.slice(1));
    if (isProtected(command, this.sharedSetting('WRITE_PROTECT') ?? 0)) return this.complain(CmlStatus.INVALID_DATA);
    const value = command.bytes === 'block' ? data.slice(1) : fromLowFirst(data);
    const pages = this.pagesWith(command, selected);
    for (const page of command.page === undefined ? pages.slice(0, 1) : pages) {
      if (!this.onWrite(command, page, value)) this.complain(CmlStatus.INVALID_DATA);
    }
    // These come by the hundred while a driver probes, and move nothing.
    if (command.effect !== 'navigation' && command.name !== 'CLEAR_FAULTS') this.evaluate();
  }

  /** Takes the VOUT_MODE that a real part is programmed with, which no write can set. Its voltages keep their meaning. */
  adoptVoutMode(pageNumber: number, mode: number): void {
    const page = this.layout.pageAt[pageNumber];
    const command = page?.byName.get('VOUT_MODE');
    const reading = page?.byName.get('READ_VOUT');
    if (!page || command?.access !== 'read-only' || !reading || this.context.isFormer) return;
    const lookup = this.settings.lookup(page);
    const isKnown = this.layout.formatOf(reading, (code) => (code === command.address ? mode : lookup(code)));
    if (isKnown && mode !== lookup(command.address)) this.settings.reformat(command, page, mode);
    this.evaluate();
  }

  /** Settings that came all at once, in no time, must not trip a rail on its way to them. */
  settle(): void {
    if (this.context.isFormer) return;
    for (const { page, state } of this.rails.filter(Boolean))
      if (state.phase !== 'on' || state.ramp.endNs > this.nowNs) this.state.rails[page.number] = restingRail();
    this.evaluate(this.nowNs, true);
  }

  /** Hook: how many phases a reading is shared among. With one selected, READ_IOUT gives its equal share. */
  phasesSharing(command: PmbusCommand, page: PageLayout): number {
    const phases = page.spec.phases ?? 1;
    return command.name === 'READ_IOUT' && (this.settings.value('PHASE', page) ?? ALL) < phases ? phases : 1;
  }

  /** Hook: what a read would give, with no side effect. */
  protected present(command: PmbusCommand, page: PageLayout): RawValue {
    if (command.shows) return this.encode(command, page, this.shown(command, page) / this.phasesSharing(command, page));
    if (command.name === 'PAGE') return this.state.page;
    if (command.name === 'STATUS_WORD') return this.statusWord(page);
    if (command.name === 'STATUS_BYTE') return this.statusWord(page) & 0xff;
    return isStatusDetail(command) ? this.status.read(command.address, page) : this.settings.raw(command, page);
  }

  /** Hook: the host reads a command. */
  protected onRead(command: PmbusCommand, page: PageLayout): RawValue {
    const value = this.present(command, page);
    if (command.access === 'read-to-clear') this.settings.set(command, page, typeof value === 'number' ? 0 : []);
    if (command.text && typeof value !== 'number' && value.length === 0) {
      this.context.remark('error', `${command.name} was read while it is empty, and SMBus has no block of length 0`);
    }
    return value;
  }

  /** Hook: the host makes a process call. Undefined for a request that is not valid. */
  protected onCall(command: PmbusCommand, page: PageLayout, request: readonly number[]): RawValue | undefined {
    const subject = page.byCode.get(request[0]);
    const format = subject && this.layout.formatOf(subject, this.settings.lookup(page));
    switch (command.name) {
      case 'QUERY':
        return request.length === 1 ? [queryAnswer(subject, format)] : undefined;
      case 'COEFFICIENTS':
        return request.length === 2 ? coefficientsAnswer(format) : undefined;
      case 'SMBALERT_MASK':
        return subject && isStatusDetail(subject) ? [this.status.alertMask(subject.address, page)] : undefined;
      case 'PAGE_PLUS_READ': {
        const [selected, code, ...rest] = request;
        const inner = this.find(code, selected);
        const reply = inner && this.read(inner, rest, selected);
        return inner?.bytes === 'block' || inner?.processCall ? reply?.slice(1) : reply;
      }
      default:
        return this.present(command, page);
    }
  }

  /** Hook: the host writes a command, or sends one that has no data. False for data that is not valid. */
  protected onWrite(command: PmbusCommand, page: PageLayout, value: RawValue): boolean {
    const { name, address, access, writableBits } = command;
    if (typeof value !== 'number') {
      this.settings.set(command, page, value);
      return true;
    }
    if (!isValidData(command, page, value, this.layout.part.hasAvsBus)) return false;
    if (name === 'PAGE') return this.selectPage(value);
    if (name === 'SMBALERT_MASK') return this.maskAlert(page, value & 0xff, value >> 8);
    if (name === 'CLEAR_FAULTS') this.status.clear(DETAIL_CODES, page);
    else if (isStatusDetail(command)) this.status.clear([address], page, value);
    else if (command.keeps)
      this.history.restart(command, page, command.decode?.(value, this.settings.lookup(page))?.value);
    else if (STORE_COMMAND.test(name)) this.useStore(name, value);
    // The bits of STATUS_BYTE and STATUS_WORD only sum up others, so writing them clears nothing.
    else if (access !== 'command' && name !== 'STATUS_BYTE' && name !== 'STATUS_WORD') {
      const old = this.settings.raw(command, page) as number;
      const mask = writableBits ?? -1;
      const raw = access === 'write-one-to-clear' ? old & ~(value & mask) : (old & ~mask) | (value & mask);
      this.settings.set(command, page, raw >>> 0);
    }
    return true;
  }

  protected statusWord(page: PageLayout): number {
    const rail = this.rails[page.number];
    const present = (rail.delivering ? 0 : Summary.OFF) | (rail.state.powerGood ? 0 : Summary.POWER_GOOD_N);
    return this.status.summary(page) | present;
  }

  protected encode(command: PmbusCommand, page: PageLayout, value: number): number {
    return command.encode?.(value, this.settings.lookup(page)) ?? 0;
  }

  /** Forgets the peaks, troughs and averages of these pages. */
  protected restartHistory(pages: readonly PageLayout[]): void {
    for (const page of pages) for (const command of page.histories) this.history.restart(command, page);
    this.evaluate();
  }

  private sharedSetting(name: string): number | undefined {
    return this.settings.value(name, this.layout.pages[0]);
  }

  private pagesWith(command: PmbusCommand, selected: number): PageLayout[] {
    const page = this.layout.pageAt[selected];
    return page ? [page] : this.layout.pages.filter((each) => each.byCode.get(command.address) === command);
  }

  private selectPage(page: number): boolean {
    const exists = page === ALL || this.layout.pageAt[page] !== undefined;
    this.state.page = exists ? page : 0;
    return exists;
  }

  private writeOnPage([selected, code, ...data]: readonly number[]): void {
    const command = this.find(code, selected);
    if (!command && code !== undefined) this.noteUnknown(code);
    const isWhole = command && command.name !== 'PAGE' && data.length === dataLength(command, data);
    if (isWhole) this.write(command, data, selected);
    else this.complain(CmlStatus.INVALID_DATA);
  }

  private maskAlert(page: PageLayout, code: number, mask: number): boolean {
    const subject = page.byCode.get(code);
    if (!subject || !isStatusDetail(subject)) return false;
    this.status.setAlertMask(code, page, mask);
    return true;
  }

  private useStore(name: string, value: number): void {
    const store = name.includes('USER') ? 'user' : 'default';
    const code = name.endsWith('CODE') ? value : undefined;
    if (name.startsWith('RE')) this.settings.restore(store, code);
    else this.settings.store(store, code);
  }
}
