import { Errno } from '../../base/errno';
import { backgroundOrigin } from '../../base/origin';
import type { Timer } from '../../base/scheduler';
import { didYouMean } from '../../base/suggest';
import { attempt, type Task } from '../../base/task';
import { SECOND_NS } from '../../base/time';
import { sectionOf } from '../../board/section';
import type { Device } from '../../hardware/device';
import type { Subsystem, Succession } from '../../session/feature';
import type { Session } from '../../session/session';
import { plantFeature } from '../plant/feature';
import { setUp } from '../startup/feature';
import { contentsOf } from './contents';
import { Module } from './module';
import { modulesSection } from './section';

/** A chip whose rail comes up late misses the first probe, and gets another after this long. */
const SECOND_PROBE_NS = SECOND_NS;
const HELD_BY = 'module';

/** The names of the modules that are out. */
type ModulesState = string[];

/** The board's modules, and the only way to plug and unplug them. */
export class Modules implements Subsystem {
  /** In the board's order. */
  readonly all: readonly Module[];
  /** Told at the moment when a module's `seemsPresent` changes. */
  readonly presenceListeners = new Set<(module: Module) => void>();
  /** Told of each device that is plugged into a lent bus, where our drivers must wait. */
  readonly leftUnboundListeners = new Set<(device: Device) => void>();
  private readonly secondProbes = new Map<Module, Timer>();
  /** Those that were out until an edit. */
  private returned: Device[] = [];

  constructor(private readonly session: Session) {
    const { board, hardware, world } = session;
    const descriptions = Object.values(sectionOf(board, modulesSection) ?? {});
    const contents = contentsOf(descriptions, hardware, session.use(plantFeature));
    this.all = descriptions.map((description, index) => {
      const module: Module = new Module(description, contents[index], hardware.nets, () => this.tell(module));
      const probe = (): void => void world.scheduler.spawn(this.probe(module, false), backgroundOrigin('probe'));
      this.secondProbes.set(module, world.scheduler.timer(`module ${module.name}`, probe));
      return module;
    });
    this.apply();
  }

  /** Throws an Errno that tells the user what there is. */
  named(name: string): Module {
    const module = this.all.find((candidate) => candidate.name === name);
    if (module) return module;
    const names = this.all.map((other) => other.name);
    const others = names.length > 0 ? `; there are ${names.join(', ')}` : '; this board has no "modules" section';
    const holder = this.all.find(({ description }) => description.members.some((member) => member.name === name));
    throw new Errno(
      'ENODEV',
      `no module "${name}"${holder ? `; it is on ${holder.name}` : didYouMean(name, names) || others}`,
    );
  }

  /** Whether it has been pulled out, with its own module or with one that this is plugged into. */
  isOut(device: Device): boolean {
    return this.all.some(({ isPlugged, devices }) => !isPlugged && devices.includes(device));
  }

  /** Its drivers stay bound, as Linux does not notice. */
  *unplug(module: Module): Task {
    if (!this.setPlugged(module, false)) return;
    this.secondProbes.get(module)?.cancel();
    yield 0;
  }

  /** Its drivers probe afresh, since the chips no longer hold what they set up or remember. */
  *plug(module: Module): Task {
    if (!this.setPlugged(module, true)) return;
    // The plant has its turn first, and gives the chips their power.
    yield 0;
    yield* this.probe(module, true);
    const isUnbound = (device: Device): boolean => this.session.kernel.clientOf(device)?.binding === undefined;
    if (module.devices.some(isUnbound)) this.secondProbes.get(module)?.armAt(this.session.nowNs + SECOND_PROBE_NS);
  }

  save(): ModulesState {
    return this.all.flatMap(({ name, isPlugged }) => (isPlugged ? [] : [name]));
  }

  restore(saved: ModulesState): void {
    for (const module of this.all) module.isPlugged = !saved.includes(module.name);
    this.apply();
  }

  /** A module stays where it is, unless the edit has changed whether it is present. */
  carryOn(previous: Modules, { deviceFor }: Succession): void {
    for (const module of this.all) {
      const was = previous.all.find(({ name }) => name === module.name);
      if (was?.description.startsPlugged === module.description.startsPlugged) module.isPlugged = was.isPlugged;
    }
    const wereOut = previous.all.flatMap(({ isPlugged, devices }) => (isPlugged ? [] : devices));
    this.returned = wereOut.flatMap((device) => deviceFor(device) ?? []).filter((device) => !this.isOut(device));
    for (const device of this.returned) device.holdOff(HELD_BY, false);
    this.apply();
  }

  *afterEdit(): Task {
    if (this.returned.length === 0) return;
    yield 0;
    yield* this.probe({ devices: this.returned }, true);
  }

  /** False if it was so already. */
  private setPlugged(module: Module, isPlugged: boolean): boolean {
    if (module.isPlugged === isPlugged) return false;
    const real = module.devices.find((device) => device.real);
    if (real)
      throw new Errno(
        'EBUSY',
        `${real.name} is a real chip now, which only a hand can move; "bench unbridge ${real.name}" puts its model back`,
      );
    module.isPlugged = isPlugged;
    this.apply();
    this.session.use(plantFeature).outdate();
    if (!module.description.presence) this.tell(module);
    return true;
  }

  private apply(): void {
    if (this.all.length === 0) return;
    const { hardware } = this.session;
    const out = new Set(
      this.all.flatMap(({ isPlugged, devices, parts, fans }) => (isPlugged ? [] : [...devices, ...parts, ...fans])),
    );
    hardware.nets.together(() => {
      for (const device of hardware.devices) device.holdOff(HELD_BY, out.has(device));
      for (const module of this.all) {
        for (const part of [...module.parts, ...module.fans]) part.isPulled = out.has(part);
        module.drivePresence();
      }
    });
  }

  private tell(module: Module): void {
    for (const listener of this.presenceListeners) listener(module);
  }

  /** A mux that binds probes what is behind it, so only the clients that were there before are taken in turn. */
  private *probe({ devices }: Pick<Module, 'devices'>, afresh: boolean): Task {
    const { session } = this;
    const { kernel } = session;
    const bindings = new Map(devices.map((device) => [device, kernel.clientOf(device)?.binding]));
    for (const [device, client] of devices.map((one) => [one, kernel.clientOf(one)] as const)) {
      if (!client || !kernel.clients.includes(client) || device.real || this.isOut(device)) continue;
      if (device.segment?.root.isLent) {
        for (const listener of this.leftUnboundListeners) listener(device);
      } else if (afresh || client.driverName === undefined) {
        yield* kernel.unbind(client);
        yield* attempt(kernel.bind(client));
      }
    }
    for (const [device, before] of bindings)
      if (kernel.clientOf(device)?.binding !== before) yield* setUp(session, device);
  }
}
