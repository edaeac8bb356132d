import { lowBytesFirst } from '../../base/numbers';
import { Code } from '../pmbus/codes';
import type { PmbusCommand } from '../pmbus/command';
import type { PageLayout, RawValue } from '../pmbus/layout';
import { RailFault } from './configuration';
import * as log from './fault-log';
import { MfrStatus } from './registers';
import { SequencingModel, type Sequencing } from './sequencing-model';

/** The engine's STATUS_MFR_SPECIFIC holds each page's bits, and on page 0 this one for those that all share. */
const ANY_SHARED_BIT = 0x80;
/** As long as those that Witherspoon's script writes. */
const GPO_CONFIG_BYTES = 21;

interface Own extends Sequencing {
  log: log.LogState;
  clock: log.RunTimeClock;
  selectedEntry: number;
  /** For each page, the faults that have had their entry since it was last turned on. */
  entered: number[];
  sharedStatus: number;
  gpiStatus: number;
  /** GPO_CONFIG by its index, once one has been written. */
  gpoConfigs?: Record<number, readonly number[]>;
}

/** A sequencer with its fault log and MFR_STATUS. */
export class Ucd9000Model extends SequencingModel<Own> {
  protected override resetOwn(previous: Own | undefined): Own {
    const { variant } = this.part;
    return {
      ...this.resetSequencing(),
      log: previous?.log ?? log.emptyLog(variant),
      clock: log.startedClock(variant, this.nowNs),
      selectedEntry: 0,
      entered: this.rails.map(() => 0),
      sharedStatus: 0,
      gpiStatus: 0,
    };
  }

  protected override commandedOn(page: PageLayout): void {
    super.commandedOn(page);
    this.state.own.entered[page.number] = 0;
  }

  protected railFailed(page: PageLayout, railFault: number, atNs: number): void {
    const { own } = this.state;
    const isTimeout = railFault >= RailFault.SEQ_ON_TIMEOUT;
    if (isTimeout)
      this.flag(page, MfrStatus[railFault === RailFault.SEQ_ON_TIMEOUT ? 'SEQ_ON_TIMEOUT' : 'SEQ_OFF_TIMEOUT']);
    if (own.entered[page.number] & (1 << railFault)) return;
    own.entered[page.number] |= 1 << railFault;
    own.log.railFaults[page.number] |= 1 << railFault;
    const reading = page.byName.get('READ_VOUT');
    const value = reading && !isTimeout ? this.encode(reading, page, this.measure('vout', page, atNs)) : 0;
    this.addEntry({ railFault, index: page.number, value }, atNs);
  }

  protected gpiFailed(index: number, atNs: number): void {
    const { own } = this.state;
    own.gpiStatus = (own.gpiStatus | (1 << index)) >>> 0;
    own.log.gpiFaults = (own.log.gpiFaults | (1 << index)) >>> 0;
    this.flagShared(0);
    this.addEntry({ railFault: undefined, index, value: 0 }, atNs);
  }

  protected takenDown(page: PageLayout): void {
    this.flag(page, MfrStatus.SLAVED_FAULT);
  }

  protected override present(command: PmbusCommand, page: PageLayout): RawValue {
    const { own } = this.state;
    const { variant } = this.part;
    switch (command.name) {
      case 'RUN_TIME_CLOCK':
        return log.clockBytes(own.clock, this.nowNs);
      case 'LOGGED_FAULTS':
        return log.summaryBytes(own.log, variant);
      case 'LOGGED_FAULT_DETAIL_INDEX':
        return (own.log.entries.length << 8) | own.selectedEntry;
      case 'LOGGED_FAULT_DETAIL':
        return own.log.entries[own.selectedEntry] ?? lowBytesFirst(0, log.entryLength(variant));
      case 'GPO_CONFIG':
        return own.gpoConfigs?.[this.selectedGpo] ?? lowBytesFirst(0, GPO_CONFIG_BYTES);
      case 'MFR_STATUS': {
        const ofPage = this.status.read(Code.STATUS_MFR_SPECIFIC, page) & ~ANY_SHARED_BIT;
        return [
          ...lowBytesFirst(own.sharedStatus | ofPage, 2),
          ...lowBytesFirst(own.gpiStatus, variant.isWide ? 4 : 2),
        ].reverse();
      }
      default:
        return super.present(command, page);
    }
  }

  protected override onWrite(command: PmbusCommand, page: PageLayout, value: RawValue): boolean {
    const { own } = this.state;
    switch (command.name) {
      case 'RUN_TIME_CLOCK': {
        const clock = log.decodeClock(value as number[], this.nowNs);
        own.clock = clock ?? own.clock;
        return clock !== undefined;
      }
      case 'LOGGED_FAULTS':
        return this.clearLog(value as number[]);
      case 'LOGGED_FAULT_DETAIL_INDEX': {
        const index = (value as number) & 0xff;
        if (index > 0 && index >= own.log.entries.length) return false;
        own.selectedEntry = index;
        return true;
      }
      case 'GPO_CONFIG':
        own.gpoConfigs = { ...own.gpoConfigs, [this.selectedGpo]: value as number[] };
        return true;
      case 'CLEAR_FAULTS':
        own.sharedStatus = own.gpiStatus = 0;
        this.status.clear([Code.STATUS_MFR_SPECIFIC], this.layout.pages[0], ANY_SHARED_BIT);
        break;
      case 'STORE_DEFAULT_ALL':
        own.sharedStatus |= MfrStatus.STORE_DONE;
    }
    return super.onWrite(command, page, value);
  }

  private get selectedGpo(): number {
    return this.settings.value('GPO_CONFIG_INDEX', this.layout.pages[0]) ?? 0;
  }

  private clearLog(bytes: readonly number[]): boolean {
    const { own } = this.state;
    const empty = log.emptyLog(this.part.variant);
    if (String(bytes) !== String(log.summaryBytes(empty, this.part.variant))) return false;
    Object.assign(own, { log: empty, selectedEntry: 0, entered: own.entered.fill(0) });
    return true;
  }

  private addEntry(fault: log.LoggedFault, atNs: number): void {
    const { variant } = this.part;
    const {
      clock,
      log: { entries },
    } = this.state.own;
    if (entries.length === variant.logEntries) return this.flagShared(MfrStatus.LOG_FULL);
    entries.push(log.entryBytes(fault, clock, atNs, variant));
    this.flagShared(MfrStatus.NEW_LOG_ENTRY | (entries.length === variant.logEntries ? MfrStatus.LOG_FULL : 0));
  }

  private flag(page: PageLayout, mask: number): void {
    if (page.byName.has('MFR_STATUS')) this.status.raise(Code.STATUS_MFR_SPECIFIC, page, mask);
  }

  private flagShared(mask: number): void {
    this.state.own.sharedStatus |= mask;
    this.flag(this.layout.pages[0], ANY_SHARED_BIT);
  }
}
