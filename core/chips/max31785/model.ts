import { lowBytesFirst } from '../../base/numbers';
import { Code } from '../pmbus/codes';
import type { PmbusCommand } from '../pmbus/command';
import type { PageLayout, RawValue } from '../pmbus/layout';
import { FULL_SPEED_RPM, type Fan } from '../pmbus/model/fans';
import { PmbusModel } from '../pmbus/model/model';
import { splitPage, type Signal } from '../pmbus/signals';
import { FanStatus, Summary } from '../pmbus/status';
import { DUAL_TACH, REVISIONS } from './registers';

/** A fan page has one PWM output and up to two rotors, `fan1` and `fan2`. */
export class Max31785Model extends PmbusModel {
  override input(pagedName: string): number {
    const [name, number] = splitPage(pagedName);
    const page = this.layout.pageAt[number];
    if (name !== 'fan2' || !page) return super.input(pagedName);
    return this.heldInput(pagedName) ?? (this.fanDutyPercent(page) * FULL_SPEED_RPM) / 100;
  }

  /** The A and B revisions follow the first rotor's speed with the second's. */
  override read(command: PmbusCommand, request: readonly number[], selected = this.state.page): number[] | undefined {
    const reply = super.read(command, request, selected);
    const page = this.layout.pageAt[selected];
    if (!reply || !page || command.address !== Code.READ_FAN_SPEED_1 || !this.showsBothRotors(page)) return reply;
    return [...reply, ...lowBytesFirst(this.encode(command, page, this.physical('fan2', page, this.nowNs)), 2)];
  }

  protected override present(command: PmbusCommand, page: PageLayout): RawValue {
    if (command.name === 'MFR_READ_FAN_PWM') return this.encode(command, page, this.fanDutyPercent(page));
    const isFirstRotor = command.address === Code.READ_FAN_SPEED_1 && this.showsBothRotors(page);
    return isFirstRotor
      ? this.encode(command, page, super.measure('fan1', page, this.nowNs))
      : super.present(command, page);
  }

  /** Of two rotors, the slower is watched. */
  protected override measure(signal: Signal, page: PageLayout, atNs: number): number {
    const value = super.measure(signal, page, atNs);
    return signal === 'fan1' && this.isDual(page) ? Math.min(value, this.physical('fan2', page, atNs)) : value;
  }

  protected override fanDutyPercent(page: PageLayout): number {
    return super.fanDutyPercent(page, 'fan1');
  }

  /** A change of mode makes the old command a target for a moment, so being short of the target is no cause to warn. */
  protected override fanStatusBits(fan: Fan, measuredRpm: number): number {
    const bits = super.fanStatusBits(fan, measuredRpm);
    return bits & FanStatus.FAULT ? bits : 0;
  }

  /** It has no output, so nothing is ever off or not good. */
  protected override statusWord(page: PageLayout): number {
    return super.statusWord(page) & ~(Summary.OFF | Summary.POWER_GOOD_N);
  }

  private isDual(page: PageLayout): boolean {
    return Boolean((this.settings.value('MFR_FAN_CONFIG', page) ?? 0) & DUAL_TACH);
  }

  private showsBothRotors(page: PageLayout): boolean {
    return this.isDual(page) && this.settings.value('MFR_REVISION', page) !== REVISIONS.max31785;
  }
}
