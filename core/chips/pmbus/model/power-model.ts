import type { ChipContext, ChipState } from '../../../hardware/chip';
import { Model } from '../../../hardware/model';
import { MILLISECOND_NS } from '../../../base/time';
import type { PmbusCommand } from '../command';
import type { PageLayout, PmbusLayout } from '../layout';
import { FANS, onPage, splitPage, type Signal } from '../signals';
import { Fan } from './fans';
import { HiccupWatch } from './hiccup';
import { History } from './history';
import { nextEventNs, nextRampStepNs } from './next-event';
import { offCauseOf, type OffCause } from './off-cause';
import { pinsOf } from './pins';
import { Inspection, type Meter } from './protection';
import { Rail } from './rail';
import { react, repeatsItself, sequence, type Reaction } from './sequencing';
import { Settings } from './settings';
import { restingRail, type PmbusState, type RailState } from './state';
import { OUTPUT_STATUS_CODES, StatusRegisters } from './status-registers';

const USUAL_EFFICIENCY = 0.9;
const USUAL_RESPONSE_UNIT_MS = 10;
/** A regulated output this close to the board's figure is that figure, but for the rounding of VOUT_COMMAND. */
const SAME_VOLTS = 0.001;
const RAMPING = ['output', 'vout', 'input-power'];

/**
 * The power side of a PMBus chip: rails, limits, fans and history. It is worked out only at events (a write, a new
 * input, the end of a delay, a ramp passing a limit), so looking at it more often changes nothing.
 */
export abstract class PowerModel<Own> extends Model<PmbusState<Own>> {
  protected readonly settings: Settings;
  protected readonly status: StatusRegisters;
  protected readonly history: History;
  /** By page number. */
  protected readonly rails: Rail[] = [];
  /** Hook: how far back a family keeps its readings. Hiccups in that time are gone through, not stepped over. */
  protected readonly rememberedNs: number = 0;
  private readonly fans: Map<Signal, Fan>[] = [];

  constructor(
    context: ChipContext,
    readonly layout: PmbusLayout,
  ) {
    super(context);
    const state = (): PmbusState<Own> => this.state;
    this.settings = new Settings(layout, state);
    this.status = new StatusRegisters(state, context.faults);
    this.history = new History(state);
    const unitNs = Math.round((layout.part.responseUnitMs ?? USUAL_RESPONSE_UNIT_MS) * MILLISECOND_NS);
    for (const page of layout.pages) {
      const pins = pinsOf(page, context.boardInputs, (name) => this.heldInput(name));
      this.rails[page.number] = new Rail(page, state, this.settings, pins, unitNs);
      const fans = FANS.filter((name) => page.inputNames.has(name));
      this.fans[page.number] = new Map(
        fans.map((name) => [name, new Fan(layout, this.settings, page, FANS.indexOf(name))]),
      );
    }
  }

  /** A board opens with its rails already up; after a power cycle they go through their delays and ramps. */
  override powerOn(): void {
    const isFirst = this.state === undefined;
    super.powerOn();
    this.settings.forgetDecoded();
    this.evaluate(this.nowNs, isFirst);
    for (const [code, mask] of this.layout.part.latchedAtPowerUp ?? [])
      for (const page of this.layout.pages) this.status.raise(code, page, mask);
  }

  override restore(saved: ChipState): void {
    super.restore(saved);
    this.settings.forgetDecoded();
  }

  override catchUp(): void {
    let hiccups: HiccupWatch | undefined;
    while (this.state.nextEventNs !== null && this.state.nextEventNs <= this.nowNs) {
      const eventNs = this.state.nextEventNs;
      this.evaluate(eventNs);
      if (!this.layout.pages.some((page) => this.rails[page.number].state.phase === 'retry-delay')) continue;
      const untilNs = Math.max(this.nowNs - this.rememberedNs, eventNs);
      const skippedNs = (hiccups ??= new HiccupWatch()).skipCycles(this.state.rails, eventNs, untilNs);
      if (this.state.nextEventNs !== null) this.state.nextEventNs += skippedNs;
    }
  }

  override setInput(name: string, value: number | undefined): void {
    const before = this.heldInput(name);
    super.setInput(name, value);
    if (this.heldInput(name) !== before) this.evaluate(this.nowNs, false, this.layout.pagesMovedBy(name));
  }

  /** An output voltage or a fan speed that nothing holds is what the chip makes it. */
  override input(pagedName: string): number {
    const [name, number] = splitPage(pagedName);
    const page = this.layout.pageAt[number];
    if (page && name === 'vout' && this.rails[number].pins.forcedVout() === undefined) {
      const volts = this.physical('vout', page, this.nowNs);
      return Math.abs(volts - page.nominal.vout) < SAME_VOLTS ? page.nominal.vout : volts;
    }
    return this.heldInput(pagedName) ?? this.fans[number]?.get(name as Signal)?.ownRpm ?? this.unsetInput(pagedName);
  }

  output(pagedName: string): number {
    if (pagedName === 'alert') return this.alerting() ? 0 : 1;
    const [name, number] = splitPage(pagedName);
    const rail = this.rails[number];
    if (name === 'output') return this.physical('vout', rail.page, this.nowNs);
    if (name === 'power-good') return Number(rail.state.powerGood);
    if (name === 'input-power') return this.drawnWatts(rail, this.nowNs);
    return this.fanDutyPercent(rail.page, name.replace('pwm', 'fan') as Signal);
  }

  stir(): void {
    if (this.state.nextEventNs === null) return;
    for (const { number } of this.layout.pages) this.state.rails[number].calmTrips &&= 0;
  }

  nextChangeNs(pagedName: string): number {
    if (pagedName === 'alert') return this.nextAlertNs();
    const [name, number] = splitPage(pagedName);
    const stepNs = RAMPING.includes(name) ? nextRampStepNs(this.rails[number], this.nowNs) : Infinity;
    return Math.min(stepNs, this.state.nextEventNs ?? Infinity);
  }

  isRamping(pagedName: string): boolean {
    return this.rails[splitPage(pagedName)[1]].state.ramp.endNs > this.nowNs;
  }

  railState(page: number): Readonly<RailState> {
    return this.state.rails[page];
  }

  offCause(page: number): OffCause | null {
    const rail = this.rails[page] as Rail | undefined;
    return rail ? offCauseOf(rail) : null;
  }

  inAlarm(): boolean {
    return this.status.anyAlarm();
  }

  abstract alerting(): boolean;

  /** Hook: the state that a family's own model keeps, at power-on. */
  protected resetOwn(_previous: Own | undefined): Own {
    return null as Own;
  }

  /** Hook: what the chip makes of a signal. Readings, limits and history all go by it. */
  protected measure(signal: Signal, page: PageLayout, atNs: number): number {
    const value = this.physical(signal, page, atNs);
    if (signal === 'iout') return value + (this.settings.value('IOUT_CAL_OFFSET', page) ?? 0);
    return this.fans[page.number].get(signal)?.measure(value) ?? value;
  }

  /** Hook: whether the converter takes this signal now. Limits and history pass over one that it does not. */
  protected isSampled(_signal: Signal): boolean {
    return true;
  }

  /** Hook: a page has been compared with its limits. A family adds its own status bits and history here. */
  protected inspected(_page: PageLayout, _atNs: number): void {}

  /** Hook: protection that is no limit on a signal. It sets its status bits, and gives what it does to the output. */
  protected protect(_rail: Rail): Reaction[] {
    return [];
  }

  /** Hook: the status bits that a fan's speed calls for. */
  protected fanStatusBits(fan: Fan, measuredRpm: number): number {
    return fan.statusBits(measuredRpm);
  }

  /** Hook: a fan's PWM output. */
  protected fanDutyPercent(page: PageLayout, fan: Signal): number {
    return this.fans[page.number].get(fan)?.dutyPercent ?? 0;
  }

  protected resetState(previous: PmbusState<Own> | undefined): PmbusState<Own> {
    const stores = previous?.stores ?? { default: {}, user: {} };
    return {
      page: 0,
      written: { ...stores.default, ...stores.user },
      stores,
      causes: {},
      latched: {},
      alerting: false,
      rails: Object.fromEntries(this.layout.pages.map((page) => [page.number, restingRail()])),
      extremes: {},
      averages: {},
      nextEventNs: null,
      lastStopNs: null,
      lastWriteNs: null,
      own: this.resetOwn(previous?.own),
    };
  }

  /** Brings everything into line with the settings and the inputs. Call it after changing either. */
  protected evaluate(atNs: number = this.nowNs, skipsStartUp: boolean = false, pages = this.layout.pages): void {
    const rails = pages.map((page) => this.rails[page.number]);
    // Or clearing the status below would latch the old causes again.
    for (const page of pages) this.status.forgetCauses(page);
    for (const rail of rails) {
      // Commanding an output off and on again clears its status.
      if (sequence(rail, atNs, skipsStartUp)) this.status.clear(OUTPUT_STATUS_CODES, rail.page);
    }
    for (let changed = true; changed;) {
      for (const rail of rails) rail.frozenPoint = rail.operatingPoint(atNs);
      const reactions = rails.map((rail) => this.inspect(rail, atNs));
      for (const rail of rails) rail.frozenPoint = undefined;
      changed = rails.filter((rail, index) => react(rail, reactions[index], atNs)).length > 0;
    }
    let nextNs = pages === this.layout.pages ? Infinity : (this.state.nextEventNs ?? Infinity);
    for (const rail of rails) nextNs = Math.min(nextNs, nextEventNs(rail, atNs));
    this.state.nextEventNs = nextNs === Infinity ? null : nextNs;
  }

  /** The engineering value of a command that shows a signal or its history. */
  protected shown(command: PmbusCommand, page: PageLayout): number {
    const present = this.measure(command.shows as Signal, page, this.nowNs);
    return command.keeps ? this.history.read(command, page, present, this.nowNs) : present;
  }

  /** What is really there. */
  protected physical(signal: Signal, page: PageLayout, atNs: number): number {
    const rail = this.rails[page.number];
    switch (signal) {
      case 'vin':
        return rail.pins.vin();
      case 'vout':
      case 'iout':
        return rail.operatingPoint(atNs)[signal];
      case 'pout':
        return this.physical('vout', page, atNs) * this.physical('iout', page, atNs);
      case 'pin': {
        const fed = this.layout.meteredWith(page);
        return fed.reduce((watts, other) => watts + this.drawnWatts(this.rails[other.number], atNs), 0);
      }
      case 'iin':
        return rail.pins.vin() > 0 ? this.physical('pin', page, atNs) / rail.pins.vin() : 0;
      case 'duty':
        return rail.pins.vin() > 0 ? Math.min((100 * this.physical('vout', page, atNs)) / rail.pins.vin(), 100) : 0;
      case 'frequency':
        return rail.delivering ? (rail.setting('FREQUENCY_SWITCH') ?? 0) : 0;
      default: {
        const name = page.inputNames.get(signal);
        return name === undefined ? 0 : (this.heldInput(name) ?? this.input(name));
      }
    }
  }

  /** The board's inputs count from power-on, before its device hands them over one by one. */
  protected heldInput(name: string): number | undefined {
    return this.givenInput(name) ?? this.context.boardInputs[name];
  }

  /** Only a transfer takes an alert back. A rail that hiccups as it did before has nothing new to alert for. */
  private nextAlertNs(): number {
    const { nextEventNs: anyNs } = this.state;
    if (anyNs === null || this.alerting()) return Infinity;
    const rails = this.layout.pages.map(({ number }) => this.rails[number]);
    const others = rails.filter((rail) => !repeatsItself(rail));
    return others.length === rails.length ? anyNs : Math.min(...others.map((rail) => nextEventNs(rail, this.nowNs)));
  }

  private inspect(rail: Rail, atNs: number): Reaction[] {
    const { page } = rail;
    const meter: Meter = (signal, isWired) => {
      if (signal.startsWith('temp') && !page.inputNames.has(signal)) return undefined;
      if (isWired) return this.physical(signal, page, atNs);
      return this.isSampled(signal) ? this.measure(signal, page, atNs) : undefined;
    };
    this.status.forgetCauses(page);
    const { reactions } = new Inspection(rail, this.status, meter, atNs);
    reactions.unshift(...this.protect(rail));
    for (const [signal, fan] of this.fans[page.number]) {
      const bits = this.fanStatusBits(fan, this.measure(signal, page, atNs));
      if (bits) this.status.hold(fan.statusCode, page, bits);
    }
    for (const command of page.histories) {
      // Hiccups are stepped over in whole cycles, so an average takes the output as off throughout them.
      const isHiccup = command.keeps === 'average' && rail.delivering && rail.state.retries > 0;
      const value = isHiccup ? undefined : meter(command.shows as Signal, false);
      if (value !== undefined) this.history.sample(command, page, value, atNs);
    }
    this.inspected(page, atNs);
    return reactions;
  }

  private drawnWatts(rail: Rail, atNs: number): number {
    const { vout, iout } = rail.operatingPoint(atNs);
    if (rail.page.spec.kind === 'switch' && !rail.page.spec.voltageRatio) return rail.pins.vin() * iout;
    if (rail.onlyMeasures) return vout * iout;
    // A plant that knows the converter's losses drives an input that no definition lists.
    const driven = this.givenInput(onPage('efficiency', rail.page.number));
    return (vout * iout) / (driven || (this.layout.part.efficiency ?? USUAL_EFFICIENCY));
  }
}
