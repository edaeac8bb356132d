import { range } from '../../base/numbers';
import { MILLISECOND_NS } from '../../base/time';
import { quantize } from '../kit/converter';
import { OnDemandModel, type OnDemandState } from '../kit/on-demand-model';
import * as reg from './registers';

const TEMPERATURE_NS = 7 * MILLISECOND_NS;
/** With the temperature that it takes along. */
const HUMIDITY_NS = 17 * MILLISECOND_NS;
const CHECK_POLYNOMIAL = 0x131;

function checkByteOf(word: number): number {
  return range(16).reduce((rest) => (rest & 0x8000 ? (rest << 1) ^ (CHECK_POLYNOMIAL << 8) : rest << 1), word) >> 8;
}

export class Si7020Model extends OnDemandModel<OnDemandState> {
  /** A measurement has just been read, and its check byte comes next in this message. */
  private checkByte: number | undefined;

  protected resetState(): OnDemandState {
    return { pointer: 0, registers: this.resetRegisters(), busyUntilNs: 0 };
  }

  override onStart(): void {
    this.checkByte = undefined;
  }

  override point(command: number): boolean {
    const asked = this.quantityOf(command);
    if (asked) this.set(command, this.measure(asked));
    if (asked === reg.HUMIDITY) this.set(reg.LAST_TEMPERATURE, this.measure(reg.TEMPERATURE));
    this.stayBusy(command !== asked?.polled ? 0 : asked === reg.HUMIDITY ? HUMIDITY_NS : TEMPERATURE_NS);
    return super.point(command);
  }

  override advance(): boolean {
    const isCheckNext = this.checkByte === undefined && this.quantityOf(this.pointer) !== undefined;
    this.checkByte = isCheckNext ? checkByteOf(this.get(this.pointer)) : undefined;
    return isCheckNext;
  }

  override width(writing: boolean): number {
    return this.checkByte === undefined ? super.width(writing) : 1;
  }

  override readPointed(): number {
    return this.checkByte ?? super.readPointed();
  }

  /** A look shows what a measurement would give. */
  override peek(address: number, page: number): number | undefined {
    const quantity = this.quantityOf(address);
    return quantity ? this.measure(quantity) : super.peek(address, page);
  }

  protected override onCommand(): void {
    this.powerOn();
  }

  private quantityOf(command: number): reg.Quantity | undefined {
    return [reg.TEMPERATURE, reg.HUMIDITY].find(({ held, polled }) => command === held || command === polled);
  }

  /** The two lowest bits tell a humidity from a temperature. */
  private measure(quantity: reg.Quantity): number {
    const code = quantize(this.input(quantity.input) - quantity.lowest, quantity.span / reg.COUNTS, 0, reg.COUNTS - 1);
    return (code << 2) | (quantity === reg.HUMIDITY ? 2 : 0);
  }
}
