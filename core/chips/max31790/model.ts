import { bitField, clamp, range } from '../../base/numbers';
import { SMBUS_TIMEOUT_NS } from '../../hardware/smbus';
import { SECOND_NS } from '../../base/time';
import { quantize } from '../kit/converter';
import { PointerModel, type PointerState } from '../kit/pointer-model';
import { pwmIndex } from '../kit/pins';
import { nextStepNs, rampValue, type Ramp } from '../kit/ramp';
import type { Register } from '../../hardware/registers';
import * as reg from './registers';

interface State extends PointerState {
  /** Tachometers are counted once a second. */
  nextCountNs: number;
  /** A count has changed nothing since the chip was last stirred. */
  isCalm?: boolean;
  ramps: Ramp[];
  /** By tachometer: counts in a row that were too slow. */
  misses: number[];
  /** When the watchdog runs out, or `expired` from then until the next transfer. Left out while it is off. */
  watchdog?: number | 'expired';
}

const PULSES_PER_TURN = 2;
const FAULT_QUEUE = [1, 2, 4, 6];
const STOP_IT = 0;
const RUN_IT_FLAT_OUT = 2;
const RUN_ALL_FLAT_OUT = 3;
/** In RPM mode, how far one second's count moves the output when the speed is 100% off. */
const LOOP_GAIN_STEPS = 128;
const FAN_INPUTS = range(2 * reg.FANS, 1).map((number) => `fan${number}`);
const CHANNELS = range(reg.FANS);
/** In GLOBAL_CONFIG, as oxidecomputer/hubris has them. */
const NO_BUS_TIMEOUT = 0x20;
const WATCHDOG_SECONDS = [0, 5, 10, 30];
const WATCHDOG_STATUS = 0x01;

export class Max31790Model extends PointerModel<State> {
  busTimeoutNs(): number | undefined {
    return this.get(reg.GLOBAL_CONFIG) & NO_BUS_TIMEOUT ? undefined : SMBUS_TIMEOUT_NS;
  }

  protected resetState(): State {
    const registers = this.resetRegisters();
    for (const channel of CHANNELS) {
      if (this.context.fitted.numbers(reg.PWM_AS_TACH)?.includes(channel + 1))
        registers[reg.FAN_CONFIG + channel] |= reg.PWM_IS_TACH | reg.TACH_ENABLED;
    }
    const duty = registers[reg.TARGET_DUTY] << 1;
    const ramps = CHANNELS.map(() => ({ from: duty, to: duty, startNs: this.nowNs, stepNs: 0 }));
    return {
      pointer: 0,
      registers,
      nextCountNs: this.nowNs + SECOND_NS,
      ramps,
      misses: Array<number>(2 * reg.FANS).fill(0),
    };
  }

  override catchUp(): void {
    const { watchdog } = this.state;
    if (typeof watchdog === 'number' && watchdog <= this.nowNs) {
      this.countUntil(watchdog);
      Object.assign(this.state, { watchdog: 'expired', isCalm: false });
      this.set(reg.GLOBAL_CONFIG, this.get(reg.GLOBAL_CONFIG) | WATCHDOG_STATUS);
      for (const channel of CHANNELS) this.steer(channel, watchdog, 0);
    }
    this.countUntil(this.nowNs);
  }

  override point(byte: number): boolean {
    this.feedWatchdog();
    return super.point(byte);
  }

  output(name: string): number {
    if (name === 'fan_fail') return Number(this.unmaskedFaults === 0);
    return (100 * this.dutyAt(pwmIndex(name), this.nowNs)) / reg.FULL_DUTY;
  }

  stir(): void {
    this.state.isCalm = false;
  }

  nextChangeNs(name: string): number {
    const { isCalm, nextCountNs, ramps, watchdog } = this.state;
    const ramp = ramps[pwmIndex(name)];
    const expiryNs = typeof watchdog === 'number' ? watchdog : Infinity;
    return Math.min(isCalm ? Infinity : nextCountNs, ramp ? nextStepNs(ramp, this.nowNs) : Infinity, expiryNs);
  }

  inAlarm(): boolean {
    return this.faults !== 0;
  }

  protected override present(register: Register, page: number): number {
    const offset = register.address - reg.DUTY_CYCLE;
    if (offset < 0 || offset >= 2 * reg.FANS) return super.present(register, page);
    const word = this.dutyAt(offset >> 1, this.nowNs) << 7;
    return offset & 1 ? word & 0xff : word >> 8;
  }

  protected override onWrite(register: Register, value: number, page: number): void {
    const { address } = register;
    if (address === reg.GLOBAL_CONFIG && value & reg.RESET) return this.powerOn();
    const isFanConfig = address >= reg.FAN_CONFIG && address < reg.FAN_DYNAMICS;
    super.onWrite(register, isFanConfig && value & reg.RPM_MODE ? value | reg.TACH_ENABLED : value, page);
    if (address === reg.GLOBAL_CONFIG) {
      if (!(value & WATCHDOG_STATUS)) this.set(address, this.get(address) & ~WATCHDOG_STATUS);
      this.feedWatchdog();
    }
    const targetChannel = (address & 0x0f) >> 1;
    if ([reg.TARGET_DUTY, reg.TARGET_COUNT].includes(address & 0xf0) && targetChannel < reg.FANS)
      this.clearFault(targetChannel);
    for (const channel of CHANNELS) this.steer(channel, this.nowNs, 0);
  }

  private countUntil(untilNs: number): void {
    const { state } = this;
    while (state.nextCountNs <= untilNs) {
      const changed = this.count(state.nextCountNs);
      state.isCalm = !changed;
      // With the inputs still, a count that changed nothing is followed by more of the same.
      state.nextCountNs += (changed ? 1 : Math.floor((untilNs - state.nextCountNs) / SECOND_NS) + 1) * SECOND_NS;
    }
  }

  private feedWatchdog(): void {
    const { state } = this;
    const seconds = this.context.isFormer ? 0 : WATCHDOG_SECONDS[bitField(this.get(reg.GLOBAL_CONFIG), 1, 2)];
    const hadExpired = state.watchdog === 'expired';
    if (seconds > 0) state.watchdog = this.nowNs + seconds * SECOND_NS;
    else if (state.watchdog !== undefined) delete state.watchdog;
    if (hadExpired) for (const channel of CHANNELS) this.steer(channel, this.nowNs, 0);
  }

  private word(address: number): number {
    return (this.get(address) << 8) | this.get(address + 1);
  }

  private get faults(): number {
    return this.get(reg.FAULT_STATUS_1) | (this.get(reg.FAULT_STATUS_2) << reg.FANS);
  }

  private set faults(bits: number) {
    this.set(reg.FAULT_STATUS_1, bits & 0x3f);
    this.set(reg.FAULT_STATUS_2, bits >> reg.FANS);
  }

  private get unmaskedFaults(): number {
    return this.faults & ~(this.get(reg.FAULT_MASK_1) | (this.get(reg.FAULT_MASK_2) << reg.FANS));
  }

  private clearFault(channel: number): void {
    this.faults &= ~((1 | (1 << reg.FANS)) << channel);
    this.state.misses[channel] = this.state.misses[channel + reg.FANS] = 0;
  }

  private dutyAt(channel: number, timeNs: number): number {
    return rampValue(this.state.ramps[channel], timeNs);
  }

  /** One second's work. True if it leaves the chip other than it found it, or an output still moving. */
  private count(timeNs: number): boolean {
    let changed = false;
    for (let tach = 0; tach < 2 * reg.FANS; tach++) changed = this.countTach(tach) || changed;
    for (const channel of CHANNELS) {
      const count = this.word(reg.TACH_COUNT + 2 * channel) >> 5;
      const slowness = 1 - (this.word(reg.TARGET_COUNT + 2 * channel) >> 5) / Math.max(1, count);
      this.steer(channel, timeNs, Math.round(LOOP_GAIN_STEPS * Math.max(-1, slowness)));
      changed ||=
        this.dutyAt(channel, timeNs) !== this.state.ramps[channel].to || this.state.ramps[channel].startNs === timeNs;
    }
    return changed;
  }

  private countTach(tach: number): boolean {
    const channel = tach % reg.FANS;
    const config = this.get(reg.FAN_CONFIG + channel);
    if (!(config & reg.TACH_ENABLED) || (tach >= reg.FANS && !(config & reg.PWM_IS_TACH))) return false;
    const pulsesHz = (Math.max(0, this.input(FAN_INPUTS[tach])) * PULSES_PER_TURN) / 60;
    const count = quantize(
      (reg.periodsCounted(this.get(reg.FAN_DYNAMICS + channel)) * reg.CLOCK_HZ) / pulsesHz,
      1,
      0,
      reg.STALLED_COUNT,
    );
    this.set(reg.TACH_COUNT + 2 * tach, count >> 3);
    this.set(reg.TACH_COUNT + 2 * tach + 1, (count << 5) & 0xff);

    const { misses } = this.state;
    const queue = FAULT_QUEUE[bitField(this.get(reg.FAILED_FAN_OPTIONS), 0, 2)];
    const before = misses[tach];
    misses[tach] = this.isTooSlow(channel, count) ? Math.min(queue, before + 1) : 0;
    if (misses[tach] === queue) this.faults |= 1 << tach;
    return misses[tach] !== before;
  }

  /** In PWM mode the target count is the slowest that is allowed. A fan that is meant to be off cannot fail. */
  private isTooSlow(channel: number, count: number): boolean {
    const config = this.get(reg.FAN_CONFIG + channel);
    const target = this.word(reg.TARGET_COUNT + 2 * channel) >> 5;
    if (this.get(reg.GLOBAL_CONFIG) & reg.STANDBY || target === reg.STALLED_COUNT) return false;
    if (!(config & reg.RPM_MODE))
      return count > target && (this.word(reg.TARGET_DUTY + 2 * channel) > 0 || Boolean(config & reg.MONITOR_ONLY));
    return (
      count === reg.STALLED_COUNT || count > (this.state.ramps[channel].from === reg.FULL_DUTY ? target : 2 * target)
    );
  }

  /** Points a channel's ramp at the duty cycle that its mode calls for. */
  private steer(channel: number, timeNs: number, loopSteps: number): void {
    const from = this.dutyAt(channel, timeNs);
    const ramp = this.state.ramps[channel];
    const wanted = this.wantedDuty(channel, loopSteps === 0 ? ramp.to : from + loopSteps);
    if (wanted === ramp.to) {
      if (from === wanted) ramp.from = from;
      return;
    }
    const dynamics = this.get(reg.FAN_DYNAMICS + channel);
    const rate = bitField(dynamics, 2, 3);
    const isSlowedFall = wanted < from && dynamics & 0x02;
    // Starting and stopping are immediate.
    const stepNs =
      rate === 0 || wanted === 0 || from === 0
        ? 0
        : Math.round((SECOND_NS / 1024) * 2 ** (isSlowedFall ? rate + 1 : rate));
    this.state.ramps[channel] = { from, to: wanted, startNs: timeNs, stepNs };
  }

  private wantedDuty(channel: number, loopDuty: number): number {
    const config = this.get(reg.FAN_CONFIG + channel);
    if (this.get(reg.GLOBAL_CONFIG) & reg.STANDBY || config & reg.MONITOR_ONLY) return 0;
    if (this.state.watchdog === 'expired') return reg.FULL_DUTY;
    const onFailure = bitField(this.get(reg.FAILED_FAN_OPTIONS), 2, 2);
    const hasFailed = Boolean(this.faults & (1 << channel));
    if (onFailure === RUN_ALL_FLAT_OUT ? this.unmaskedFaults !== 0 : onFailure === RUN_IT_FLAT_OUT && hasFailed)
      return reg.FULL_DUTY;
    if (onFailure === STOP_IT && hasFailed) return 0;
    if (!(config & reg.RPM_MODE)) return this.word(reg.TARGET_DUTY + 2 * channel) >> 7;
    return this.word(reg.TARGET_COUNT + 2 * channel) >> 5 === reg.STALLED_COUNT ? 0 : clamp(loopDuty, 1, reg.FULL_DUTY);
  }
}
