import type { ChipContext, I2cTarget } from '../../hardware/chip';
import { range, signed } from '../../base/numbers';
import { MILLISECOND_NS } from '../../base/time';
import { isDue, keepConverting, takeConversions, truncate, type Converter } from '../kit/converter';
import { generalCallReset } from '../kit/pointer-target';
import { PointerModel, type PointerState } from '../kit/pointer-model';
import { ratePeriodNs, withIdealityCorrection } from '../kit/remote-diode';
import type { Register } from '../../hardware/registers';
import * as reg from './registers';

interface State extends PointerState {
  converter: Converter;
  /** By channel: the low byte that belongs to the high byte last read, held until it is read too. */
  heldLowBytes: (number | null)[];
}

const CHANNEL_NS = 115 * MILLISECOND_NS;
const INPUTS = ['temp1', 'temp2', 'temp3', 'temp4'];
const BUSY = 0x80;

export class Tmp421Model extends PointerModel<State> {
  private readonly channels = range(reg.CHANNELS[this.context.definition.name]);

  constructor(context: ChipContext) {
    super(context, { refusesUnknownPointer: reg.isSecondGeneration(context.definition.name) });
  }

  protected resetState(): State {
    const converter = { dueNs: this.nowNs + this.channels.length * CHANNEL_NS };
    return {
      pointer: 0,
      registers: this.resetRegisters(),
      converter,
      heldLowBytes: this.channels.map(() => null),
    };
  }

  override catchUp(): void {
    const { converter } = this.state;
    if (!isDue(converter, this.nowNs)) return;
    takeConversions(converter, this.nowNs, this.get(reg.CONFIG_1) & reg.SHUTDOWN ? null : this.periodNs);
    for (const channel of this.channels) if (this.isEnabled(channel)) this.convert(channel);
  }

  /** A temperature's high byte is followed on the wire by its low byte. */
  override width(writing: boolean): number {
    return !writing && this.pointer < this.channels.length ? 2 : 1;
  }

  override readPointed(): number {
    const { pointer, channels, state } = this;
    if (pointer < channels.length) {
      const low = (state.heldLowBytes[pointer] = this.get(reg.TEMPERATURE_LOW + pointer));
      return (this.get(pointer) << 8) | low;
    }
    const held = state.heldLowBytes[pointer - reg.TEMPERATURE_LOW] ?? null;
    if (held === null) return super.readPointed();
    state.heldLowBytes[pointer - reg.TEMPERATURE_LOW] = null;
    return held;
  }

  inAlarm(): boolean {
    return this.channels.some((channel) => this.get(reg.TEMPERATURE_LOW + channel) & reg.OPEN_DIODE);
  }

  sharedTarget(address: number): I2cTarget | undefined {
    return generalCallReset(address, () => this.powerOn());
  }

  protected override present(register: Register, page: number): number {
    if (register.access === 'write-only') return 0xff;
    if (register.address !== reg.STATUS) return super.present(register, page);
    const { dueNs } = this.state.converter;
    return dueNs !== null && dueNs - this.nowNs <= this.cycleNs ? BUSY : 0;
  }

  protected override onWrite(register: Register, value: number, page: number): void {
    if (register.address === reg.SOFTWARE_RESET) return this.powerOn();
    if (register.address !== reg.ONE_SHOT) super.onWrite(register, value, page);
    const { converter } = this.state;
    if (register.address === reg.ONE_SHOT || !(this.get(reg.CONFIG_1) & reg.SHUTDOWN)) {
      keepConverting(converter, this.nowNs, this.cycleNs, this.periodNs);
    } else if (register.address === reg.CONFIG_1) {
      converter.dueNs = null;
    }
  }

  private isEnabled(channel: number): boolean {
    return Boolean(this.get(reg.CONFIG_2) & (reg.CHANNEL_ENABLE << channel));
  }

  private get cycleNs(): number {
    return Math.max(1, this.channels.filter((channel) => this.isEnabled(channel)).length) * CHANNEL_NS;
  }

  private get periodNs(): number {
    return Math.max(ratePeriodNs(this.get(reg.CONVERSION_RATE)), this.cycleNs);
  }

  private convert(channel: number): void {
    const name = INPUTS[channel];
    const isRemote = channel > 0;
    // An open diode leaves the last result in place, marked.
    if (isRemote && this.context.faults.find('open-diode', name))
      return this.set(reg.TEMPERATURE_LOW + channel, this.get(reg.TEMPERATURE_LOW + channel) | reg.OPEN_DIODE);
    const celsius = withIdealityCorrection(
      this.input(name),
      isRemote ? signed(this.get(reg.N_FACTOR + channel), 8) : 0,
    );
    const sixteenths =
      this.get(reg.CONFIG_1) & reg.EXTENDED_RANGE
        ? truncate(celsius + reg.EXTENDED_OFFSET_CELSIUS, 1 / 16, 0, 0xfff)
        : truncate(celsius, 1 / 16, -64 * 16, 0x7ff);
    this.set(reg.TEMPERATURE_HIGH + channel, (sixteenths >> 4) & 0xff);
    this.set(reg.TEMPERATURE_LOW + channel, (sixteenths << 4) & 0xff);
  }
}
