import { Code } from '../pmbus/codes';
import type { PmbusCommand } from '../pmbus/command';
import { slotOf, type PageLayout, type RawValue } from '../pmbus/layout';
import { HotSwapModel } from '../pmbus/model/hot-swap-model';
import { restartAt } from '../pmbus/model/sequencing';
import type { Signal } from '../pmbus/signals';
import { InputStatus, IoutStatus, TemperatureStatus } from '../pmbus/status';
import { bitField, clamp, lowBytesFirst, signed } from '../../base/numbers';
import { MICROSECOND_NS, MILLISECOND_NS } from '../../base/time';
import { SwitchStatus } from './firmware';
import { IOUT_WARN2, Mfr, WARN2_IS_OVERCURRENT } from './registers';
import { VARIANTS } from './variants';

interface Own {
  /** The last code of each reading, by command, for when its channel is not converted. */
  held: Record<string, number>;
  /** The power codes added up as far as sample `samples`, and the code of each sample since. */
  energy: { startNs: number; samples: number; sum: number; code: number };
}

const SAMPLE_NS = 208 * MICROSECOND_NS;
const ENERGY_ROLLOVER = 0x8000;
const RESTART_STEP_NS = 100 * MILLISECOND_NS;
/** Parts without RESTART_TIME stay off for 4 s. */
const FIXED_RESTART_STEPS = 39;
const UV_COMPARATOR = 0x40;
const OV_COMPARATOR = 0x20;

const SHUTDOWN_CAUSES: readonly [code: number, mask: number, cause: number][] = [
  [Code.STATUS_MFR_SPECIFIC, SwitchStatus.FET_HEALTH, 3],
  [Code.STATUS_MFR_SPECIFIC, SwitchStatus.SEVERE_OVERCURRENT, 2],
  [Code.STATUS_IOUT, IoutStatus.IOUT_OC_FAULT, 2],
  [Code.STATUS_TEMPERATURE, TemperatureStatus.OT_FAULT, 1],
  [Code.STATUS_INPUT, InputStatus.VIN_UV_FAULT, 4],
  [Code.STATUS_INPUT, InputStatus.VIN_OV_FAULT, 6],
];

export class Adm1275Model extends HotSwapModel<Own> {
  private readonly variant = VARIANTS[this.context.definition.name];

  protected override resetOwn(): Own {
    return { held: {}, energy: { startNs: this.nowNs, samples: 0, sum: 0, code: 0 } };
  }

  protected override isSampled(signal: Signal): boolean {
    if (!this.setting('PMON_CONTROL')) return false;
    return signal === 'iout' || this.variant.channels(this.setting('PMON_CONFIG')).includes(signal);
  }

  protected override present(command: PmbusCommand, page: PageLayout): RawValue {
    if (command.shows && !this.isSampled(command.shows)) {
      const extreme = this.state.extremes[slotOf(command, page.number)];
      return extreme === undefined ? (this.state.own.held[command.name] ?? 0) : this.encode(command, page, extreme);
    }
    if (command.name === 'READ_EIN') return this.energyBlock();
    if (command.name === 'READ_EIN_EXT') return this.extendedEnergyBlock();
    if (command.name === 'STATUS_VAUX') return this.status.read(command.address, page);
    const value = super.present(command, page);
    return command.name === 'STATUS_MFR_SPECIFIC' ? (value as number) | this.switchStatus() : value;
  }

  protected override onWrite(command: PmbusCommand, page: PageLayout, value: RawValue): boolean {
    const steersConverter = command.name.startsWith('PMON_');
    if (steersConverter) this.holdReadings();
    if (!super.onWrite(command, page, value)) return false;
    if (steersConverter) this.finishSingleShot();
    if (command.name === 'CLEAR_FAULTS') this.status.clear([Mfr.STATUS_VAUX], page);
    if (command.name === 'POWER_CYCLE') {
      const steps = this.settings.value('RESTART_TIME', page) ?? FIXED_RESTART_STEPS;
      restartAt(this.rails[0], this.nowNs + (steps + 1) * RESTART_STEP_NS);
    }
    return true;
  }

  /** The bidirectional monitors' current is 12 bits with its sign extended. */
  protected override encode(command: PmbusCommand, page: PageLayout, value: number): number {
    const word = super.encode(command, page, value);
    const isSigned = this.variant.generation === 'monitor' && command.measure === 'iout';
    return isSigned ? clamp(signed(word, 16), -0x800, 0x7ff) & 0xffff : word;
  }

  protected override inspected(page: PageLayout, atNs: number): void {
    super.inspected(page, atNs);
    const limitAmps = this.settings.value('IOUT_WARN2_LIMIT', page);
    if (limitAmps !== undefined && this.isSampled('iout')) {
      const side = this.setting('DEVICE_CONFIG') & WARN2_IS_OVERCURRENT ? 1 : -1;
      const isBeyond = Math.sign(this.measure('iout', page, atNs) - limitAmps) === side;
      if (isBeyond) this.status.hold(Code.STATUS_MFR_SPECIFIC, page, IOUT_WARN2);
    }
    const power = page.byName.get('READ_PIN');
    if (!power || this.isHiccuping(atNs)) return;
    const code = this.isSampled('pin') ? this.encode(power, page, this.measure('pin', page, atNs)) : 0;
    const { energy } = this.state.own;
    if (code !== energy.code) Object.assign(energy, this.energyAt(atNs), { code });
  }

  private holdReadings(): void {
    for (const command of this.page.byCode.values()) {
      if (command.shows && !command.keeps)
        this.state.own.held[command.name] = this.present(command, this.page) as number;
    }
  }

  /** In single-shot mode CONVERT takes one sample of each channel, and clears itself. */
  private finishSingleShot(): void {
    const isContinuous = bitField(this.setting('PMON_CONFIG'), this.variant.generation === 'byte' ? 7 : 4);
    const control = this.page.byCode.get(Mfr.PMON_CONTROL);
    if (isContinuous || !control) return;
    this.evaluate();
    this.holdReadings();
    this.settings.set(control, this.page, 0);
  }

  private switchStatus(): number {
    if (this.rails[0].delivering) return 0;
    const cause = SHUTDOWN_CAUSES.find(([code, mask]) => this.isLatched(code, mask))?.[2] ?? 0;
    const under = this.isLasting(Code.STATUS_INPUT, InputStatus.VIN_UV_FAULT) ? UV_COMPARATOR : 0;
    return cause | under | (this.isLasting(Code.STATUS_INPUT, InputStatus.VIN_OV_FAULT) ? OV_COMPARATOR : 0);
  }

  private energyAt(atNs: number): { samples: number; sum: number } {
    const { startNs, samples: before, sum, code } = this.state.own.energy;
    const samples = Math.floor((atNs - startNs) / SAMPLE_NS);
    return { samples, sum: (sum + code * (samples - before)) % (ENERGY_ROLLOVER * 0x10000) };
  }

  private energyBlock(): number[] {
    const { samples, sum } = this.energyAt(this.nowNs);
    const rollovers = Math.floor(sum / ENERGY_ROLLOVER) % 256;
    return [...lowBytesFirst(sum % ENERGY_ROLLOVER, 2), rollovers, ...lowBytesFirst(samples % 2 ** 24, 3)];
  }

  /** The sum has a further byte of fractions, and the rollovers a high byte. */
  private extendedEnergyBlock(): number[] {
    const { samples, sum } = this.energyAt(this.nowNs);
    const rollovers = Math.floor(sum / ENERGY_ROLLOVER);
    return [
      0,
      ...lowBytesFirst(sum % ENERGY_ROLLOVER, 2),
      ...lowBytesFirst(rollovers, 2),
      ...lowBytesFirst(samples % 2 ** 24, 3),
    ];
  }
}
