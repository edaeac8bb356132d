import type { Device } from '../../hardware/device';
import { FaultSet } from '../../hardware/faults';
import { padOf } from '../../hardware/nets/chip-pins';
import type { Net, Pin } from '../../hardware/nets/net';
import { splitNegation } from '../../hardware/nets/netlist';
import type { Nets } from '../../hardware/nets/nets';
import { deviceArgument } from '../../session/console/arguments';
import type { Session } from '../../session/session';
import { Edition } from '../../base/edition';
import { InputError } from '../../base/input-error';
import { atPlace } from './places';
import { Setting, type SettingState } from './setting';
import type { Succession } from '../../session/feature';
import { isInput, type Input, type Signal, type Signals } from '../../hardware/signals';

/** Ends the exchange with a chip whose output droops with the current that it is told of. */
const LEAST_CHANGE = 1e-9;

/** While heat and fans drift, an input follows in steps of this share of itself. */
const LEAST_DRIFT = 5e-4;

export interface WiringState {
  settings: SettingState[];
  probes: number[];
  drives: (number | null)[];
}

/** Something that the plant acts on. */
export interface Reading {
  readonly value: number;
}

/** A signal as it was when the plant last took it in. It holds still while the plant is solved. */
export interface Probe {
  readonly signal: Signal;
  value: number;
  /** Of the first wire or enable that follows it. */
  place?: string;
}

/** An input that the plant moves. Undefined leaves it to the chip or the board file. */
interface Drive {
  readonly input: Input;
  readonly place: string;
  value(): number | undefined;
  /** A wire, as against a chip's exchange with its own part, gets only the values of a finished solution. */
  readonly isWire: boolean;
  /** What it was last given. */
  given: number | null;
}

function readingOf(pin: Pin): Reading {
  return {
    get value() {
      return pin.level;
    },
  };
}

function isChipRamping({ pin }: Signal): boolean {
  return pin !== undefined && pin.device.powered && (pin.device.chip?.isRamping?.(pin.name) ?? false);
}

function isChange({ value: old }: Probe, value: number): boolean {
  return value === 0 ? old !== 0 : Math.abs(value - old) >= LEAST_CHANGE;
}

/** All that joins the plant to the chips: what it follows, and what it drives. */
export class Wiring {
  readonly signals: Signals;
  readonly nets: Nets;
  readonly probes: Probe[] = [];
  lastChanged: Probe | undefined;
  /** Meanwhile, a chip whose outputs may have changed only sets `isChipStirred`. */
  isSolving = false;
  isChipStirred = false;
  /** Inputs that a wave moves, which the plant leaves alone. */
  readonly yielded = new Set<string>();
  private readonly settings: Setting[] = [];
  private readonly drives = new Map<string, Drive>();

  constructor(
    private readonly session: Session,
    /** Called when a setting, a fault or a net changes. */
    private readonly onChange: () => void,
    /** Called when a probe no longer has the value of its chip's output. */
    private readonly onNews: () => void,
  ) {
    this.signals = session.signals;
    this.nets = session.hardware.nets;
  }

  /** Only while an old recording is replayed. */
  get isSampled(): boolean {
    return this.session.edition < Edition.ExactEdges;
  }

  device(name: string, place: string): Device {
    return atPlace(place, () => deviceArgument(this.session, name));
  }

  addSetting(name: string, unit: string, base: number, place: string, lowest: number = 0): Setting {
    const setting = new Setting(name, unit, base, lowest, this.onChange);
    this.settings.push(setting);
    this.addSignal(setting, place);
    return setting;
  }

  addSignal(signal: Signal, place: string): void {
    const { own } = this.signals;
    if (own.has(signal.name)) throw new InputError(place, `the plant already has ${signal.name}; choose another name`);
    own.set(signal.name, signal);
  }

  newFaultSet(): FaultSet {
    return new FaultSet(this.session.world, { beforeFaultChange: () => undefined, afterFaultChange: this.onChange });
  }

  /** `not NAME` reads a pin the other way up. */
  find(text: string, place: string): Signal {
    const [name, isInverted] = splitNegation(text);
    const signal = atPlace(place, () => this.signals.find(name));
    return isInverted ? { ...signal, name: text, unit: '', read: () => Number(signal.read() < 0.5) } : signal;
  }

  /** Follows a signal for `by`. If it is a pin, that is the level of its net. */
  follow(text: string, by: string, place: string): Reading {
    const signal = this.find(text, place);
    if (signal.isNet) return this.listen(text, by, place);
    const probe = this.probe(signal);
    probe.place ??= place;
    const isChipInput = signal.pin !== undefined && isInput(signal);
    if (isChipInput || !this.nets.exists(text)) return probe;
    const net = this.listen(text, by, place);
    const inUse = (): Reading => (this.isSampled ? probe : net);
    return {
      get value() {
        return inUse().value;
      },
    };
  }

  listen(text: string, by: string, place: string): Reading {
    return readingOf(this.nets.connect(text, { by, onEdge: this.hearEdge }, place));
  }

  /** A pin of the plant's own, which is high if nothing drives it. */
  addInputPin(name: string): Reading {
    return readingOf(this.nets.addPin(name, { restsAt: 1, onEdge: this.hearEdge }));
  }

  findInput(text: string, place: string, unit?: string): Input {
    const input = atPlace(place, () => this.signals.findInput(text));
    if (unit === undefined || input.unit === unit) return input;
    throw new InputError(place, `${text} is not an input in ${unit}; name one that is`);
  }

  probe(signal: Signal): Probe {
    const known = this.probes.find((other) => other.signal.name === signal.name);
    if (known) return known;
    const probe = { signal, value: 0 };
    this.probes.push(probe);
    const { pin } = signal;
    const canRamp = signal.unit === 'V' && !isInput(signal);
    pin?.device.outputs.follow(pin.name, () => {
      if (this.isSolving) this.isChipStirred = true;
      else if (this.isSampled) return;
      // At the very start of a ramp the voltage has yet to move, and that calls for a solution too.
      else if (canRamp && isChipRamping(signal)) this.onChange();
      else if (isChange(probe, signal.read())) this.onNews();
    });
    return probe;
  }

  /** The board's own net that decides this input of a chip, if one does. A two-way pin takes a wire as well. */
  netOf({ name, pin }: Signal): Net | undefined {
    const net = pin && !padOf(pin.device, pin.name)?.output ? this.nets.find(name)?.net : undefined;
    return net?.declaration ? net : undefined;
  }

  isDriven(name: string): boolean {
    return this.drives.has(name);
  }

  drive(input: Input, place: string, value: Drive['value'], isWire: boolean = false): void {
    const first = this.drives.get(input.name);
    if (first)
      throw new InputError(place, `${input.name} is already driven from ${first.place}; remove one of the two`);
    const net = isWire && this.netOf(input);
    if (net) throw new InputError(place, `${input.name} is already on ${net.name}; let the wire drive that instead`);
    this.drives.set(input.name, { input, place, value, isWire, given: null });
  }

  /** True if any value has changed. */
  sample(): boolean {
    let changed = false;
    for (const probe of this.probes) {
      const value = probe.signal.read();
      if (!isChange(probe, value)) continue;
      changed = true;
      this.lastChanged = probe;
      probe.value = value;
    }
    return changed;
  }

  /** Unless `exactly`, a change that is too small to matter waits until it has grown, which spares the chip's model. */
  applyDrives(exactly: boolean, which: 'wires' | 'others' | 'all'): void {
    const { yielded } = this;
    for (const drive of this.drives.values()) {
      if (which !== 'all' && drive.isWire !== (which === 'wires')) continue;
      if (yielded.size > 0 && yielded.has(drive.input.name)) continue;
      const value = drive.value();
      const { given } = drive;
      if (!exactly && value !== undefined && given && Math.abs(value / given - 1) < LEAST_DRIFT) continue;
      drive.given = value ?? null;
      drive.input.drive(value);
    }
  }

  save(): WiringState {
    return {
      settings: this.settings.map(({ state }) => state),
      probes: this.probes.map(({ value }) => value),
      drives: [...this.drives.values()].map(({ given }) => given),
    };
  }

  /** Inputs that it no longer drives go back to the board file. A setting whose value was edited is no longer held. */
  carryOn(previous: Wiring, { inputFor }: Succession): void {
    const earlier = new Map(previous.settings.map((setting) => [setting.name, setting]));
    for (const setting of this.settings) {
      const { state = {}, base } = earlier.get(setting.name) ?? {};
      setting.state = base === setting.base ? state : { driven: state.driven };
    }
    for (const { input } of previous.drives.values()) {
      const now = inputFor(input);
      if (now && !this.drives.has(now.name)) now.drive(undefined);
    }
    this.sample();
  }

  restore(saved: WiringState): void {
    this.settings.forEach((setting, index) => (setting.state = saved.settings[index]));
    this.probes.forEach((probe, index) => (probe.value = saved.probes[index]));
    [...this.drives.values()].forEach((drive, index) => (drive.given = saved.drives[index]));
  }

  private readonly hearEdge = (): void => void (this.isSampled || this.onChange());
}
