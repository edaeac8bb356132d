import { sectionOf } from '../../board/section';
import type { Fault } from '../../hardware/faults';
import type { Subsystem, Succession } from '../../session/feature';
import { levelOf, type Pin } from '../../hardware/nets/net';
import type { Session } from '../../session/session';
import { InputError } from '../../base/input-error';
import type { Timer } from '../../base/scheduler';
import { MILLISECOND_NS, SECOND_NS } from '../../base/time';
import { Fan, fanLoad, type FanState } from './fan';
import { buildHeatNodes, type HeatNode, type NodeState } from './heat';
import { placeOf } from './places';
import type { PartState, PowerPart } from './power/part';
import { PowerTree } from './power/tree';
import { plantSection, type PlantDescription } from './section';
import { Settler, type SettlerState } from './settler';
import type { Setting } from './setting';
import type { Input, Signals } from '../../hardware/signals';
import { Wiring, type WiringState } from './wiring';

const STEP_NS = 100 * MILLISECOND_NS;
/** While a rail hiccups, or a chip and its part have yet to agree, it tries again this often. */
const FINE_STEP_NS = 5 * MILLISECOND_NS;
/** For old recordings: when outputs were sampled, the plant went on looking this long before it rested. */
const VIGIL_NS = 60 * SECOND_NS;
const DEFAULT_AMBIENT_CELSIUS = 25;
const ABSOLUTE_ZERO_CELSIUS = -273.15;
const NO_PLANT: PlantDescription = { power: {}, heat: {}, fans: {}, wires: {} };

interface Timing extends SettlerState {
  /** The time up to which heat and fans have been worked out. */
  reachedNs: number;
  vigilEndNs: number;
  /** Heat or fans have moved since the inputs were last given their exact values. */
  drifted: boolean;
}

interface PlantState {
  timing: Timing;
  parts: PartState[];
  fans: FanState[];
  nodes: NodeState[];
  wiring: WiringState;
  faults: Fault[][];
}

function nextMultiple(timeNs: number, stepNs: number): number {
  return (Math.floor(timeNs / stepNs) + 1) * stepNs;
}

/** Each of `now` that `earlier` has under the same name, with that one. */
function namesakes<T extends { name: string }>(now: readonly T[], earlier: readonly T[]): [T, T][] {
  const byName = new Map(earlier.map((one) => [one.name, one]));
  return now.flatMap((one) => (byName.has(one.name) ? [[one, byName.get(one.name) as T]] : []));
}

/** Power, heat and fans. It is solved at each change that it hears of, and on a grid while heat or fans drift. */
export class Plant implements Subsystem {
  readonly wiring: Wiring;
  readonly parts: readonly PowerPart[];
  readonly fans: readonly Fan[];
  readonly nodes: readonly HeatNode[];
  readonly ambient: Setting;
  /** The pin with which the BMC turns the host on. */
  readonly hostPower: Setting;
  /** Told when a wave lets go of that pin, so that the BMC can drive it again. */
  readonly hostPowerFreedListeners = new Set<() => void>();
  /** Told after each finished solution. */
  readonly solutionListeners = new Set<() => void>();
  private readonly hostPowerPin: Pin;
  private readonly tree: PowerTree;
  private readonly settler: Settler;
  private readonly timer: Timer;
  private timing: Timing = { reachedNs: 0, vigilEndNs: 0, outdated: true, drifted: false };

  constructor(private readonly session: Session) {
    const { ambient = DEFAULT_AMBIENT_CELSIUS, ...plant } = sectionOf(session.board, plantSection) ?? NO_PLANT;
    const wiring = (this.wiring = new Wiring(
      session,
      () => this.outdate(),
      () => this.lookSoon(false),
    ));
    this.timer = session.world.scheduler.timer('plant', () => this.step());
    this.ambient = wiring.addSetting('ambient.temperature', '°C', ambient, '', ABSOLUTE_ZERO_CELSIUS);
    this.hostPower = wiring.addSetting('host.power', '', 1, '');
    this.hostPowerPin = wiring.nets.addPin(this.hostPower.name);
    this.tree = new PowerTree(withFanLoads(plant), wiring);
    this.parts = this.tree.parts;
    this.fans = Object.entries(plant.fans).map(([name, fan]) => new Fan(name, fan, this.tree.byName.get(name), wiring));
    this.nodes = buildHeatNodes(plant.heat, this.parts, new Map(this.fans.map((fan) => [fan.name, fan])), wiring);
    this.settler = new Settler(this.tree, this.fans, wiring);
    this.tree.connect();
    for (const fan of this.fans) fan.connect();
    for (const [name, wire] of Object.entries(plant.wires)) {
      const { from, gain = 1, offset = 0 } = wire;
      const source = wiring.follow(from, name, placeOf(wire, 'from'));
      wiring.drive(wiring.findInput(name, placeOf(wire)), placeOf(wire), () => source.value * gain + offset, true);
    }
    this.publishHostPower();
    if (!wiring.isSampled) return;
    const lookSoon = (byTransfer: boolean): void => void (wiring.isSampled && this.lookSoon(byTransfer));
    for (const { signal } of wiring.probes) signal.pin?.device.disturbanceListeners.add(lookSoon);
  }

  get signals(): Signals {
    return this.wiring.signals;
  }

  /** The board opens with its rails up and its fans at speed. */
  powerUp(): void {
    for (const { state, description } of this.nodes) state.celsius = description.start ?? this.ambient.read();
    this.wiring.sample();
    this.settle(true);
    for (const { state } of this.fans) state.rpm = state.targetRpm;
    this.outdate();
  }

  /** Has the plant worked out again, before anything else happens. */
  outdate(): void {
    this.timing.outdated = true;
    this.publishHostPower();
    this.lookSoon(false);
  }

  private publishHostPower(): void {
    this.hostPowerPin.drive(levelOf(this.hostPower.read()));
  }

  /** Called when a wave on this input has ended. */
  takeBack(input: Input): void {
    this.wiring.yielded.delete(input.name);
    input.drive(undefined);
    if (input === this.hostPower) for (const listener of this.hostPowerFreedListeners) listener();
    this.outdate();
  }

  save(): PlantState {
    const { timing, parts, fans, nodes, wiring } = this;
    return {
      timing,
      parts: parts.map(({ state }) => state),
      fans: fans.map(({ state }) => state),
      nodes: nodes.map(({ state }) => state),
      wiring: wiring.save(),
      faults: [...parts, ...fans].map(({ faults }) => faults.active),
    };
  }

  restore(saved: PlantState): void {
    const { parts, fans, nodes, wiring } = this;
    this.timing = saved.timing;
    parts.forEach((part, index) => (part.state = saved.parts[index]));
    fans.forEach((fan, index) => (fan.state = saved.fans[index]));
    nodes.forEach((node, index) => (node.state = saved.nodes[index]));
    wiring.restore(saved.wiring);
    [...parts, ...fans].forEach(({ faults }, index) => (faults.active = saved.faults[index]));
    this.publishHostPower();
    for (const part of parts) part.publishGood();
  }

  /** Parts, fans and nodes are known by their names. A new fan stands still, and a new node is as at a start. */
  carryOn(previous: Plant, succession: Succession): void {
    // First, since a power good that is published before the chips have been sampled is a glitch.
    this.wiring.carryOn(previous.wiring, succession);
    this.timing = previous.timing;
    for (const { state, description } of this.nodes) state.celsius = description.start ?? this.ambient.read();
    for (const node of this.nodes) node.takeConditions(this.ambient.read());
    for (const [node, was] of namesakes(this.nodes, previous.nodes)) node.state = was.state;
    for (const [one, was] of [...namesakes(this.parts, previous.parts), ...namesakes(this.fans, previous.fans)]) {
      one.state = was.state;
      one.faults.active = was.faults.active;
    }
    const supplied = new Set(this.parts.flatMap(({ powers }) => powers));
    for (const device of this.session.hardware.devices) if (!supplied.has(device)) device.setPowered(true);
    this.publishHostPower();
    for (const part of this.parts) part.publishGood();
    this.outdate();
  }

  private lookSoon(onFineGrid: boolean): void {
    const { nowNs } = this.session;
    const dueNs = onFineGrid ? nextMultiple(nowNs, FINE_STEP_NS) : nowNs;
    if (this.wiring.isSampled) this.timing.vigilEndNs = nowNs + VIGIL_NS;
    if (!this.timer.armed || this.timer.dueNs > dueNs) this.timer.armAt(dueNs);
  }

  private step(): void {
    const { timing, wiring } = this;
    const { nowNs } = this.session;
    const voltsBefore = this.openVoltsSum();
    const changed = wiring.sample() || timing.outdated;
    const advances = changed || nowNs % STEP_NS === 0;
    const moved = advances && this.advance();
    const solves = changed || moved || (advances && timing.drifted);
    if (solves) {
      timing.drifted = moved && !timing.outdated;
      this.settle(!timing.drifted);
      if (wiring.isSampled) timing.vigilEndNs = nowNs + VIGIL_NS;
    }
    const watching = wiring.isSampled && wiring.probes.length > 0 && nowNs < timing.vigilEndNs;
    if (solves || watching || timing.reachedNs < nowNs) {
      const ramping = timing.outdated || (wiring.isSampled && this.openVoltsSum() !== voltsBefore);
      this.timer.armAt(nextMultiple(nowNs, ramping ? FINE_STEP_NS : STEP_NS));
    }
  }

  /** Brings heat and fans up to now, under the conditions of the last solution. True if any is still on its way. */
  private advance(): boolean {
    const elapsedNs = this.session.nowNs - this.timing.reachedNs;
    this.timing.reachedNs += elapsedNs;
    let moved = false;
    for (const node of this.nodes) moved = node.advance(elapsedNs) || moved;
    for (const fan of this.fans) moved = fan.advance(elapsedNs) || moved;
    return moved;
  }

  private settle(exactly: boolean): void {
    this.settler.settle(this.timing, exactly);
    const ambientCelsius = this.ambient.read();
    for (const node of this.nodes) node.takeConditions(ambientCelsius);
    for (const listener of this.solutionListeners) listener();
  }

  /** A cheap way to tell that some output has moved. */
  private openVoltsSum(): number {
    let sum = 0;
    for (const { state } of this.parts) sum += state.openVolts;
    return sum;
  }
}

function withFanLoads({ power, fans }: PlantDescription): PlantDescription['power'] {
  const parts = { ...power };
  for (const [name, fan] of Object.entries(fans)) {
    if (Object.hasOwn(power, name)) {
      throw new InputError(placeOf(fan), `a power part is also called ${name}; give the fan another name`);
    }
    const load = fanLoad(fan);
    if (load) parts[name] = load;
  }
  return parts;
}
