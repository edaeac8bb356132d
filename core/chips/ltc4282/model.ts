import { nextNewsNs, quantize, takeConversions } from '../kit/converter';
import { HotSwapModel } from '../ltc4215/hot-swap-model';
import { bitField, fromHighFirst, range } from '../../base/numbers';
import { MICROSECOND_NS, MILLISECOND_NS } from '../../base/time';
import type { Register } from '../../hardware/registers';
import { shuntOhmsOf, supplyVoltsOf } from './circuit';
import * as reg from './registers';
import { Adc, CHANNELS, Fault, type Channel } from './registers';

const FULL_CODE = 0xffff;
/** Each conversion adds its power to the energy this many times. */
const ENERGY_PER_POWER = 0x100;
const MARGIN_STEP = 0.05;
/** For a threshold that resistors set. */
const EXTERNAL_MARGIN = 0.15;
const MARGIN_BITS = { overvoltage: 2, undervoltage: 4, 'power-good': 6 };
const TURNS_OFF = Fault.OV | Fault.UV | Fault.OC;

export class Ltc4282Model extends HotSwapModel {
  protected readonly cycleNs: number = 65_535 * MICROSECOND_NS;
  private readonly shuntOhms = shuntOhmsOf(this.context.fitted);

  override catchUp(): void {
    const { converter } = this.state;
    const ended = takeConversions(converter, this.nowNs, this.cycleNs);
    if (ended === 0) return;
    const count = this.get(reg.ADC_CONTROL) & Adc.REBOOT ? ended - 1 : ended;
    converter.isCalm = count > 0;
    this.set(reg.ADC_CONTROL, this.get(reg.ADC_CONTROL) & ~Adc.REBOOT);
    if (this.protect()) this.state.alerting = true;
    if (count > 0 && this.convert(count)) this.state.alerting = true;
  }

  stir(): void {
    this.state.converter.isCalm = false;
  }

  nextChangeNs(): number {
    return nextNewsNs(this.state.converter);
  }

  output(name: string): number {
    if (name === 'alert') return Number(!this.state.alerting);
    if (name === 'power-good') return Number(Boolean(this.get(reg.STATUS) & reg.POWER_GOOD));
    return this.isOn ? this.input('in0') : 0;
  }

  inAlarm(): boolean {
    return (this.get(reg.FAULT_LOG) | this.get(reg.ADC_ALERT_LOG)) !== 0;
  }

  /** The EEPROM outlives a loss of power, and gives the settings their values. */
  protected override resetRegisters(): Record<number, number> {
    const registers = super.resetRegisters();
    for (const { address, effect } of this.context.definition.registers) {
      if (effect === 'non-volatile' && this.state) registers[address] = this.get(address);
    }
    for (const address of range(reg.STORED_COUNT)) registers[address] = registers[address + reg.STORED];
    return registers;
  }

  protected override unsetInput(name: string): number {
    return this.context.boardInputs[name] ?? (name === 'in0' ? this.input('in1') : super.unsetInput(name));
  }

  protected override onWrite(register: Register, value: number, page: number): void {
    const { address } = register;
    if (address === reg.CONTROL && this.get(address) & ~value & reg.FET_ON) this.set(reg.FAULT_LOG, 0);
    if (address === reg.ADC_CONTROL && value & Adc.METER_RESET) this.setCounters(0, 0);
    if (address !== reg.ADC_CONTROL || !(value & Adc.REBOOT)) return super.onWrite(register, value, page);
    // The converter's next turn stands for the reboot's end.
    this.state.registers = this.resetRegisters();
    this.state.converter.dueNs = this.nowNs + reg.REBOOT_MS * MILLISECOND_NS;
    super.onWrite(register, Adc.REBOOT, page);
  }

  /** A fault holds the switch off while it lasts or, without automatic retry, until it is cleared. */
  protected protect(): boolean {
    const volts = this.input('in1');
    const supply =
      (volts > this.thresholdVolts('overvoltage') ? Fault.OV : 0) |
      (volts < this.thresholdVolts('undervoltage') ? Fault.UV : 0);
    const limitVolts = reg.LIMITS_MICROVOLTS[this.get(reg.ILIM_ADJUST) >> 5] / 1e6;
    const isOverloaded = this.isCommanded && supply === 0 && this.input('curr1') * this.shuntOhms > limitVolts;
    const causes = supply | (isOverloaded ? Fault.OC : 0);
    const logged = this.get(reg.FAULT_LOG);
    this.set(reg.STATUS, causes);
    const isGood = this.isOn && this.input('in0') >= this.thresholdVolts('power-good');
    const faults = causes | (this.isOn && !isGood ? Fault.POWER_BAD : 0);
    this.set(reg.STATUS, causes | (isGood ? reg.POWER_GOOD : 0));
    this.set(reg.FAULT_LOG, logged | faults);
    return Boolean(faults & ~logged & this.get(reg.ALERT));
  }

  private get isCommanded(): boolean {
    return Boolean(this.get(reg.CONTROL) & reg.FET_ON) && !(this.get(reg.ADC_CONTROL) & Adc.REBOOT);
  }

  private get isOn(): boolean {
    const holding = this.get(reg.STATUS) | (this.get(reg.FAULT_LOG) & ~this.get(reg.CONTROL));
    return this.isCommanded && !(holding & TURNS_OFF);
  }

  private thresholdVolts(name: keyof typeof MARGIN_BITS): number {
    const { fitted } = this.context;
    const modes = this.get(reg.MODES);
    const [steps, side] = [bitField(modes, MARGIN_BITS[name], 2), name === 'overvoltage' ? 1 : -1];
    if (steps > 0) return (reg.SUPPLIES_MILLIVOLTS[modes & 3] / 1000) * (1 + side * steps * MARGIN_STEP);
    return fitted.number(name) ?? supplyVoltsOf(fitted) * (1 + side * EXTERNAL_MARGIN);
  }

  /** True if a new alarm is one to alert for. */
  private convert(count: number): boolean {
    const codeOf = (volts: number, rangeMillivolts: number): number =>
      quantize(volts * 1000, rangeMillivolts / FULL_CODE, 0, FULL_CODE);
    const volts = this.get(reg.ILIM_ADJUST) & reg.MEASURES_SOURCE ? this.output('output') : this.input('in1');
    const voltage = codeOf(volts, reg.RANGES_MILLIVOLTS[this.get(reg.MODES) & 3]);
    const sense = codeOf(this.isOn ? this.input('curr1') * this.shuntOhms : 0, reg.SENSE_RANGE_MILLIVOLTS);
    const power = Math.floor((voltage * sense) / 0x10000);
    const alarms =
      this.record(CHANNELS.VGPIO, codeOf(this.input('in2'), reg.GPIO_RANGE_MILLIVOLTS)) |
      this.record(CHANNELS.VSOURCE, voltage) |
      this.record(CHANNELS.VSENSE, sense) |
      this.record(CHANNELS.POWER, power);
    if (!(this.get(reg.ADC_CONTROL) & (Adc.METER_HALT | Adc.METER_RESET))) {
      const gained = ((power * count) % 2 ** 40) * ENERGY_PER_POWER;
      this.setCounters(this.wide(reg.ENERGY, 6) + gained, this.wide(reg.TIME_COUNTER, 4) + count);
    }
    const logged = this.get(reg.ADC_ALERT_LOG);
    this.set(reg.ADC_ALERT_LOG, logged | alarms);
    return Boolean(alarms & ~logged & this.get(reg.ALERT + 1));
  }

  /** Gives the channel's alarms. */
  private record({ reading, limit, alarm }: Channel, code: number): number {
    this.setWide(reading, 2, code);
    this.setWide(reading + reg.LOWEST, 2, Math.min(code, this.wide(reading + reg.LOWEST, 2)));
    this.setWide(reading + reg.HIGHEST, 2, Math.max(code, this.wide(reading + reg.HIGHEST, 2)));
    return (code >> 8 < this.get(limit) ? alarm : 0) | (code >> 8 > this.get(limit + 1) ? 2 * alarm : 0);
  }

  private setCounters(energy: number, conversions: number): void {
    this.setWide(reg.ENERGY, 6, energy);
    this.setWide(reg.TIME_COUNTER, 4, conversions);
  }

  private wide(address: number, bytes: number): number {
    return fromHighFirst(range(bytes, address).map((each) => this.get(each)));
  }

  private setWide(address: number, bytes: number, value: number): void {
    for (const index of range(bytes)) this.set(address + index, bitField(value, 8 * (bytes - 1 - index), 8));
  }
}
