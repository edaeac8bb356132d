import { fromLowFirst, lowBytesFirst } from '../../base/numbers';
import type { ChipState } from '../../hardware/chip';
import { Code } from '../pmbus/codes';
import type { PmbusCommand } from '../pmbus/command';
import type { PageLayout, RawValue } from '../pmbus/layout';
import { PmbusModel } from '../pmbus/model/model';
import type { Signal } from '../pmbus/signals';
import { VoutStatus } from '../pmbus/status';
import { SECOND_NS } from '../../base/time';
import { MOST_RECORDS, RECORD_BYTES } from './registers';

const HIGH_VOLTAGE_INPUTS = 4;
const CLOCK_BYTES = 6;
const CLOCK_STEPS_PER_SECOND = 0x10000;
const ERASE = [0xfe, 0x00];
/** The sequencing program is not modelled, so a record names its first action and its first state. */
const FIRST = 1;

interface BlackBox {
  /** A ring: the record with ID n lies at n modulo its length, counted from the last erasure. */
  records: number[][];
  written: number;
  lastId: number;
  powerUps: number;
  clock: { steps: number; setNs: number };
  /** One bit for each page that is beyond a fault limit. */
  over: number;
  under: number;
}

/** The record's layout is the one that Analog Devices' ADM1266-PYTHON and Arista's SONiC drivers read. */
export class Adm1266Model extends PmbusModel<BlackBox> {
  override restore(saved: ChipState): void {
    super.restore(saved);
    this.state.own ??= this.resetOwn(undefined);
  }

  protected override resetOwn(previous: BlackBox | undefined): BlackBox {
    const { records = [], written = 0, lastId = 0, powerUps = 0 } = previous ?? {};
    const clock = { steps: 0, setNs: this.nowNs };
    return { records, written, lastId, powerUps: (powerUps + 1) & 0xffff, clock, over: 0, under: 0 };
  }

  protected override evaluate(atNs: number = this.nowNs, skipsStartUp?: boolean, pages?: readonly PageLayout[]): void {
    super.evaluate(atNs, skipsStartUp, pages);
    if (!this.context.fitted.flag('black-box')) return;
    const { own } = this.state;
    const [over, under] = [VoutStatus.VOUT_OV_FAULT, VoutStatus.VOUT_UV_FAULT].map((mask) => this.pagesBeyond(mask));
    const isNew = (over & ~own.over) | (under & ~own.under);
    Object.assign(own, { over, under });
    if (!isNew) return;
    own.lastId = (own.lastId + 1) & 0xffff;
    own.records[own.written++ % MOST_RECORDS] = this.recordAt(atNs);
  }

  /** It trims a supply that nothing else holds to the voltage that it is told. */
  protected override physical(signal: Signal, page: PageLayout, atNs: number): number {
    const volts = super.physical(signal, page, atNs);
    const isTrimmed = signal === 'vout' && volts === page.nominal.vout && !this.context.isFormer;
    return isTrimmed ? this.rails[page.number].requestedVolts : volts;
  }

  protected override present(command: PmbusCommand, page: PageLayout): RawValue {
    const { records, written, lastId, powerUps } = this.state.own;
    switch (command.name) {
      case 'BLACKBOX_INFORMATION':
        return [...lowBytesFirst(lastId, 2), Math.max(written - 1, 0) % MOST_RECORDS, records.length];
      case 'POWERUP_COUNTER':
        return lowBytesFirst(powerUps, 2);
      case 'SET_RTC':
        return this.clockAt(this.nowNs);
      default:
        return super.present(command, page);
    }
  }

  protected override onCall(command: PmbusCommand, page: PageLayout, request: readonly number[]): RawValue | undefined {
    if (command.name !== 'READ_BLACKBOX') return super.onCall(command, page, request);
    if (request.length !== 1 || request[0] >= MOST_RECORDS) return undefined;
    // Erased memory has the bit set that marks a record as empty.
    return this.state.own.records[request[0]] ?? Array<number>(RECORD_BYTES).fill(0xff);
  }

  protected override onWrite(command: PmbusCommand, page: PageLayout, value: RawValue): boolean {
    if (typeof value === 'number') return super.onWrite(command, page, value);
    const { own } = this.state;
    if (command.name === 'READ_BLACKBOX') {
      if (String(value) !== String(ERASE)) return false;
      Object.assign(own, { records: [], written: 0 });
    } else if (command.name === 'SET_RTC') {
      if (value.length !== CLOCK_BYTES) return false;
      own.clock = { steps: fromLowFirst(value), setNs: this.nowNs };
    } else return super.onWrite(command, page, value);
    return true;
  }

  private pagesBeyond(mask: number): number {
    const beyond = this.layout.pages.filter((page) => this.status.lasting(Code.STATUS_VOUT, page) & mask);
    return beyond.reduce((bits, { number }) => bits | (1 << number), 0);
  }

  private clockAt(atNs: number): number[] {
    const { steps, setNs } = this.state.own.clock;
    return lowBytesFirst(steps + Math.floor(((atNs - setNs) / SECOND_NS) * CLOCK_STEPS_PER_SECOND), CLOCK_BYTES);
  }

  private recordAt(atNs: number): number[] {
    const { lastId, powerUps, over, under } = this.state.own;
    const [isEmpty, rule, pinWords] = [0, 0, [0, 0, 0, 0]];
    const highVoltages = (over & 0xf) | ((under & 0xf) << HIGH_VOLTAGE_INPUTS);
    const words = [FIRST, FIRST, over >> HIGH_VOLTAGE_INPUTS, under >> HIGH_VOLTAGE_INPUTS, ...pinWords, powerUps];
    const used = [
      ...lowBytesFirst(lastId, 2),
      ...[isEmpty, FIRST, rule, highVoltages],
      ...words.flatMap((word) => lowBytesFirst(word, 2)),
      ...this.clockAt(atNs),
    ];
    return [...used, ...Array<number>(RECORD_BYTES - used.length).fill(0)];
  }
}
