import { lowBytesFirst } from '../../base/numbers';
import { Code } from '../pmbus/codes';
import type { PmbusCommand } from '../pmbus/command';
import type { PageLayout, RawValue } from '../pmbus/layout';
import { HotSwapModel } from '../pmbus/model/hot-swap-model';
import type { Signal } from '../pmbus/signals';
import { InputStatus, Summary, TemperatureStatus, VoutStatus } from '../pmbus/status';
import { MILLISECOND_NS } from '../../base/time';
import { SwitchStatus } from './firmware';
import { Mfr, MOST_SAMPLES_EXPONENT, VauxStatus } from './registers';

/** An average over blocks of time that follow each other. It shows the last whole block. */
interface BlockAverage {
  mean: number;
  /** The signal is `held` from `heldNs` on; `sum` is its integral from the start of that block until then. */
  held: number;
  heldNs: number;
  sum: number;
}

/** The average at a later time, with blocks counted from `originNs`. */
function advanced(average: BlockAverage, nowNs: number, originNs: number, blockNs: number): BlockAverage {
  const { held, heldNs, sum } = average;
  const blockStartNs = nowNs - ((nowNs - originNs) % blockNs);
  if (heldNs >= blockStartNs) return { ...average, heldNs: nowNs, sum: sum + held * (nowNs - heldNs) };
  const mean = heldNs > blockStartNs - blockNs ? (sum + held * (blockStartNs - heldNs)) / blockNs : held;
  return { mean, held, heldNs: nowNs, sum: held * (nowNs - blockStartNs) };
}

interface Own {
  /** Set from power-on until the first CLEAR_FAULTS. */
  defaultsLoaded: boolean;
  averagesSinceNs: number;
  /** By command. */
  averages: Record<string, BlockAverage>;
  /** The block as it was at the first alert since CLEAR_FAULTS, and whether that has come. */
  blackBox: number[];
  isBlackBoxFull: boolean;
}

const SAMPLE_NS = MILLISECOND_NS;
const DEFAULTS_LOADED = 0x10;
const Diagnostic = { IIN_OR_PIN_WARNING: 0x4000, LATCHED_OFF: 0x0200, FET_SHORTED: 0x0100, PRESET: 0x0080 } as const;
/** ALERT_MASK is laid out as the diagnostic word, but has a bit of its own for the power warning, and moves the FET's. */
const PIN_WARNING_MASK = 0x0100;
const FET_SHORTED_MASK = 0x0040;

const DIAGNOSTIC_BITS: readonly [code: number, mask: number, bit: number][] = [
  [Code.STATUS_VOUT, VoutStatus.VOUT_UV_WARNING, 0x8000],
  [Code.STATUS_INPUT, InputStatus.IIN_OC_WARNING, Diagnostic.IIN_OR_PIN_WARNING],
  [Code.STATUS_INPUT, InputStatus.VIN_UV_WARNING, 0x2000],
  [Code.STATUS_INPUT, InputStatus.VIN_OV_WARNING, 0x1000],
  [Code.STATUS_TEMPERATURE, TemperatureStatus.OT_WARNING, 0x0400],
  [Code.STATUS_INPUT, InputStatus.VIN_UV_FAULT, 0x0020],
  [Code.STATUS_INPUT, InputStatus.VIN_OV_FAULT, 0x0010],
  [Code.STATUS_INPUT, InputStatus.IIN_OC_FAULT, 0x0008],
  [Code.STATUS_TEMPERATURE, TemperatureStatus.OT_FAULT, 0x0004],
  [Code.STATUS_CML, 0xff, 0x0002],
  [Code.STATUS_MFR_SPECIFIC, SwitchStatus.BREAKER, 0x0001],
];

export class Lm25066Model extends HotSwapModel<Own> {
  override alerting(): boolean {
    return super.alerting() && this.hasUnmaskedAlert();
  }

  override complain(mask: number): void {
    super.complain(mask);
    this.fillBlackBox(this.nowNs);
  }

  protected override statusWord(page: PageLayout): number {
    const word = super.statusWord(page);
    if (this.context.isFormer || this.context.definition.name !== 'lm5066i') return word;
    const breaker = this.isLatched(Code.STATUS_MFR_SPECIFIC, SwitchStatus.BREAKER) ? Summary.OTHER : 0;
    const fet = this.isLatched(Code.STATUS_MFR_SPECIFIC, SwitchStatus.FET_SHORTED) ? Summary.MFR_SPECIFIC : 0;
    return ((word & ~Summary.MFR_SPECIFIC) | breaker | fet) ^ Summary.POWER_GOOD_N;
  }

  protected override resetOwn(): Own {
    const blackBox = Array<number>(12).fill(0);
    return { defaultsLoaded: true, averagesSinceNs: this.nowNs, averages: {}, blackBox, isBlackBoxFull: false };
  }

  protected override present(command: PmbusCommand, page: PageLayout): RawValue {
    const { own } = this.state;
    if (command.keeps === 'average') return this.encode(command, page, this.averageAt(command, this.nowNs).mean);
    switch (command.name) {
      case 'READ_DIAGNOSTIC_WORD':
        return this.diagnosticWord();
      case 'BLOCK_READ':
        return this.block(this.nowNs);
      case 'BLACK_BOX_READ':
        return own.blackBox;
      case 'AVG_BLOCK_READ': {
        const codes = [Mfr.READ_AVG_IIN, Mfr.READ_AVG_VOUT, Mfr.READ_AVG_VIN, Mfr.READ_AVG_PIN];
        const words = [Mfr.READ_DIAGNOSTIC_WORD, ...codes, Code.READ_TEMPERATURE_1].map((code) => this.peek(code, 0));
        return words.flatMap((word) => lowBytesFirst((word ?? 0) as number, 2));
      }
      case 'STATUS_MFR_SPECIFIC':
        return (super.present(command, page) as number) | (own.defaultsLoaded ? DEFAULTS_LOADED : 0);
      default:
        return super.present(command, page);
    }
  }

  protected override onWrite(command: PmbusCommand, page: PageLayout, value: RawValue): boolean {
    const { own } = this.state;
    if (command.name === 'SAMPLES_FOR_AVG') this.restartAverages();
    if (command.name === 'CLEAR_PIN_PEAK') this.restartHistory([page]);
    const isTaken = super.onWrite(command, page, value);
    if (command.name === 'CLEAR_FAULTS') {
      own.defaultsLoaded = own.isBlackBoxFull = false;
      this.fillBlackBox(this.nowNs);
    }
    return isTaken;
  }

  protected override inspected(page: PageLayout, atNs: number): void {
    super.inspected(page, atNs);
    this.fillBlackBox(atNs);
    if (this.isHiccuping(atNs)) return;
    const { averages } = this.state.own;
    for (const command of page.histories.filter(({ keeps }) => keeps === 'average')) {
      const held = this.measure(command.shows as Signal, page, atNs);
      averages[command.name] ??= { mean: held, held, heldNs: atNs, sum: 0 };
      if (held !== averages[command.name].held) averages[command.name] = { ...this.averageAt(command, atNs), held };
    }
  }

  private averageAt({ name }: PmbusCommand, atNs: number): BlockAverage {
    const { averages, averagesSinceNs } = this.state.own;
    const blockNs = SAMPLE_NS * 2 ** Math.min(this.setting('SAMPLES_FOR_AVG'), MOST_SAMPLES_EXPONENT);
    return advanced(averages[name], atNs, averagesSinceNs, blockNs);
  }

  /** The registers keep their old averages until a block of the new length is complete. */
  private restartAverages(): void {
    const { own } = this.state;
    for (const command of this.page.histories.filter(({ keeps }) => keeps === 'average')) {
      own.averages[command.name] = { ...this.averageAt(command, this.nowNs), sum: 0 };
    }
    own.averagesSinceNs = this.nowNs;
  }

  private latchedBits(): number {
    return DIAGNOSTIC_BITS.reduce((word, [code, mask, bit]) => (this.isLatched(code, mask) ? word | bit : word), 0);
  }

  private hasUnmaskedAlert(): boolean {
    const power = this.isLatched(Code.STATUS_INPUT, InputStatus.PIN_OP_WARNING) ? PIN_WARNING_MASK : 0;
    const fet = this.isLatched(Code.STATUS_MFR_SPECIFIC, SwitchStatus.FET_SHORTED) ? FET_SHORTED_MASK : 0;
    const unmasked = (this.latchedBits() | power | fet) & ~this.setting('ALERT_MASK');
    return unmasked !== 0 || this.isLatched(Code.STATUS_MFR_SPECIFIC, VauxStatus.OVER | VauxStatus.UNDER);
  }

  private diagnosticWord(): number {
    return (
      this.latchedBits() |
      (super.statusWord(this.page) & (Summary.POWER_GOOD_N | Summary.OFF)) |
      (this.isLatched(Code.STATUS_MFR_SPECIFIC, SwitchStatus.FET_SHORTED) ? Diagnostic.FET_SHORTED : 0) |
      (this.isLatched(Code.STATUS_INPUT, InputStatus.PIN_OP_WARNING) ? Diagnostic.IIN_OR_PIN_WARNING : 0) |
      (this.rails[0].state.phase === 'latched-off' ? Diagnostic.LATCHED_OFF : 0) |
      (this.state.own.defaultsLoaded ? Diagnostic.PRESET : 0)
    );
  }

  /** The diagnostic word, and then the current, the second voltage, the input, the power and the temperature. */
  private block(atNs: number): number[] {
    const { page } = this;
    const second = page.byName.has('READ_VOUT') ? 'READ_VOUT' : 'READ_VAUX';
    const words = ['MFR_READ_IIN', second, 'READ_VIN', 'MFR_READ_PIN', 'READ_TEMPERATURE_1'].map((name) => {
      const command = page.byName.get(name);
      return command?.shows ? this.encode(command, page, this.measure(command.shows, page, atNs)) : 0;
    });
    return [this.diagnosticWord(), ...words].flatMap((word) => lowBytesFirst(word, 2));
  }

  private fillBlackBox(atNs: number): void {
    const { own } = this.state;
    if (own.isBlackBoxFull || !this.hasUnmaskedAlert()) return;
    own.blackBox = this.block(atNs);
    own.isBlackBoxFull = true;
  }
}
