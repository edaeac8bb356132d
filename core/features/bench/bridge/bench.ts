import type { AdapterKind } from '../../adapters/adapter';
import { ADAPTER_KINDS } from '../../adapters/kinds';
import { deviceKeyOf } from '../../../board/section';
import type { BoardChange } from '../../../hardware/board-change';
import { Device } from '../../../hardware/device';
import type { RealPart } from '../../../hardware/real-part';
import type { RootBus } from '../../../hardware/root-bus';
import type { Segment } from '../../../hardware/segment';
import type { Transfer } from '../../../hardware/transfer';
import type { Lookup } from '../../../hardware/registers';
import { Follower } from '../../../decode/follower';
import { MOST_PAGES } from '../../../chips/pmbus/codes';
import { Edition } from '../../../base/edition';
import type { Subsystem, Succession } from '../../../session/feature';
import type { Session } from '../../../session/session';
import { Errno } from '../../../base/errno';
import type { LogLevel } from '../../../base/log';
import { attempt, type Task } from '../../../base/task';
import { makeSafeForEdit, stateAfterEdit } from './board-edit';
import { Bridge } from './bridge';
import { unbridgeDevices } from './bridging';
import { isGeneric, type ChipPort } from '../chip/chip-port';
import { wiresOf } from '../chip/far-buses';
import { loadClone } from '../model/load-clone';
import { Connections } from '../ports/connections';
import { Edits } from '../model/edits';
import { Consent } from '../safety/consent';
import { IdentityCheck } from '../safety/identity-check';
import { OutputGuard } from '../safety/output-guard';
import { cloneKey, voutBoundKey } from '../stored/sections';
import { doubtsOf, emptyState, newPart, plainState, stateFrom, type Link, type Part } from '../stored/state';

const RECENT_ENTRIES = 100;

export function kindOf({ kind }: Pick<Link, 'kind'>): AdapterKind {
  return ADAPTER_KINDS.find(({ name }) => name === kind) as AdapterKind;
}

/** `Excamera I2CDriver on /dev/ttyUSB0`. */
export function titleOf(link: Pick<Link, 'kind' | 'port'>): string {
  return kindOf(link).title + (link.port && ` on ${link.port}`);
}

function lossOf(link: Link): Errno {
  return new Errno('ENODEV', `${titleOf(link)} is lost: ${link.lost}; "bench reconnect ${link.bus}" tries again`);
}

/** A generic PMBus part may have more pages than its model, and their values must not show as page 0's. */
function followerOf({ name, definition, address }: Device): Follower {
  const isOpenEnded = definition !== undefined && isGeneric(definition);
  const followed = isOpenEnded ? { ...definition, pages: MOST_PAGES } : definition;
  return new Follower([{ name, definition: followed, address, bus: null, hops: [] }], { fromPowerOn: isOpenEnded });
}

/** One session's adapters, and the devices that are real. */
export class Bench implements Subsystem {
  state = emptyState();
  /** Kept beside the state, because every transfer asks. */
  hasLinks = false;
  /** The write in hand puts back a value from a backup. */
  isRestoring = false;
  /** The bridged device whose model a command is writing to. */
  tuned: Device | undefined;
  connections: Connections;
  readonly consent: Consent;
  readonly edits = new Edits(() => this.state);
  readonly identityCheck: IdentityCheck = new IdentityCheck(this);
  private readonly bridges = new Map<RootBus, Bridge>();
  private readonly followers = new Map<Device, Follower>();

  constructor(readonly session: Session) {
    this.connections = new Connections(session);
    this.consent = new Consent(session, () => this.state);
    for (const root of session.hardware.buses) {
      const bridge = new Bridge(this, root);
      root.diversions.push(bridge);
      this.bridges.set(root, bridge);
    }
  }

  /** Only while an old recording is replayed, which must make the transfers that it made then. */
  get isFirstEdition(): boolean {
    return this.session.edition < Edition.CheckedBench;
  }

  get links(): Link[] {
    return Object.values(this.state.links);
  }

  get realDevices(): Device[] {
    return this.session.hardware.devices.filter(({ real }) => real);
  }

  powerUp(): void {
    for (const device of this.session.hardware.devices) {
      const clone = deviceKeyOf(device.description, cloneKey);
      if (!clone) continue;
      for (const remark of this.session.perform(loadClone(this.state, device, clone, clone.place), 'clone')) {
        this.log('warning', remark, device.name);
      }
    }
  }

  save(): unknown {
    for (const [device, follower] of this.followers) this.partOf(device).seen = follower.save();
    return plainState(this.state);
  }

  restore(saved: unknown): void {
    this.state = stateFrom(saved);
    this.hasLinks = this.links.length > 0;
    for (const [name, part] of this.state.parts) this.adopt(this.session.hardware.findDevice(name) as Device, part);
  }

  beforeEdit(change: BoardChange): Task {
    return makeSafeForEdit(this, change);
  }

  carryOn(previous: Bench, { change }: Succession): void {
    this.connections = previous.connections;
    this.connections.forgetIdleDemos();
    this.restore(plainState(stateAfterEdit(stateFrom(previous.save()), change)));
  }

  /** The driver is to meet the chip as its clone file makes it. */
  *afterEdit({ change }: Succession): Task {
    const { hardware, kernel } = this.session;
    for (const device of hardware.devices) {
      const clone = change.isFresh(device.name) && deviceKeyOf(device.description, cloneKey);
      if (!clone) continue;
      const client = kernel.clientOf(device);
      const isBound = client?.binding !== undefined;
      if (isBound) yield* kernel.unbind(client);
      for (const remark of yield* loadClone(this.state, device, clone, clone.place))
        this.log('warning', remark, device.name);
      if (isBound) yield* attempt(kernel.bind(client));
    }
  }

  close(): Promise<void> {
    return this.connections.closeAll();
  }

  setLink(bus: number, link: Link | undefined): void {
    if (link) this.state.links[bus] = link;
    else delete this.state.links[bus];
    for (const scanned of Object.keys(this.state.findings).map(Number)) {
      if (!this.linkAbove(this.session.hardware.segment(scanned))) delete this.state.findings[scanned];
    }
    this.hasLinks = this.links.length > 0;
  }

  /** Closes an adapter, and puts the models back. */
  *disconnect(link: Link): Task {
    link.addresses = [];
    yield* unbridgeDevices(this, this.devicesOn(link));
    yield* this.connections.disconnect(link.bus);
    this.forgetChipsOn(link);
    this.setLink(link.bus, undefined);
    this.log('info', `disconnected ${titleOf(link)}`);
  }

  /** Its adapter has been opened or closed, so any chip may be on its wires now. */
  forgetChipsOn(link: Link): void {
    if (this.isFirstEdition) return;
    const { hardware } = this.session;
    link.connection = ++this.state.connectionCount;
    for (const device of hardware.devices) if (this.linkAbove(device.segment) === link) this.forgetResults(device);
    for (const scanned of Object.keys(this.state.findings).map(Number)) {
      if (this.linkAbove(hardware.segment(scanned)) === link) delete this.state.findings[scanned];
    }
  }

  /** For when the chip may no longer be as it was then. */
  forgetReport({ name }: Device): void {
    if (this.state.report?.device === name) this.state.report = null;
  }

  private forgetResults(device: Device): void {
    this.state.backups.delete(device.name);
    this.forgetReport(device);
  }

  /** The link on this segment, or the nearest above it. */
  linkAbove(segment: Segment | undefined): Link | undefined {
    return segment && (this.state.links[segment.number] ?? this.linkAbove(segment.parent?.segment));
  }

  bridgeOf({ root }: Segment): Bridge {
    return this.bridges.get(root) as Bridge;
  }

  /** Throws for a model. */
  partOf(device: Device): Part {
    const part = this.state.parts.get(device.name);
    if (!part) throw new Errno('EINVAL', `${device.name} is a model; "bench bridge" puts the real chip in its place`);
    return part;
  }

  linkOf(device: Device): Link {
    return this.state.links[this.partOf(device).bus];
  }

  devicesOn({ bus }: Link): Device[] {
    return this.realDevices.filter((device) => this.partOf(device).bus === bus);
  }

  /** From the top down. */
  realMuxesAbove({ segment }: Pick<Device, 'segment'>): Device[] {
    if (!segment?.parent) return [];
    const { mux, segment: above } = segment.parent;
    return [...this.realMuxesAbove({ segment: above }), ...(mux instanceof Device && mux.real ? [mux] : [])];
  }

  makeReal(device: Device, bus: number): void {
    this.adopt(device, newPart(bus));
  }

  private adopt(device: Device, part: Part): void {
    const { name } = device;
    const follower = followerOf(device);
    if (part.seen) follower.restore(part.seen);
    this.followers.set(device, follower);
    this.state.parts.set(name, part);
    const { links } = this.state;
    device.real = {
      get armed() {
        return part.arming !== 'read-only';
      },
      get connected() {
        return links[part.bus].lost === null;
      },
      get carriesPec() {
        return !links[part.bus].info.lacksPec;
      },
      get doubts() {
        return doubtsOf(part);
      },
      lastSeen: (register, page) => {
        const seen = follower.chip(name)?.lastSeen(register, page);
        return seen && { ...seen, ageNs: this.session.nowNs - seen.timeNs };
      },
    } satisfies RealPart;
  }

  makeModel(device: Device): void {
    this.followers.delete(device);
    this.state.parts.delete(device.name);
    device.real = undefined;
    this.forgetReport(device);
  }

  disarm(devices: readonly Device[]): void {
    for (const device of devices) {
      if (device.real?.armed) this.log('info', 'disarmed', device.name);
      this.partOf(device).arming = 'read-only';
    }
    this.state.question = null;
  }

  /** Its devices stay real and answer nothing, so that a model's values are never taken for the chip's. */
  lose(link: Link, reason: string): Errno {
    link.lost = reason;
    this.disarm(this.devicesOn(link));
    for (const device of this.devicesOn(link)) this.forgetReport(device);
    const loss = lossOf(link);
    this.log('error', loss.message);
    return loss;
  }

  checkNotLost(link: Link): void {
    if (link.lost !== null) throw lossOf(link);
  }

  trace(transfer: Omit<Transfer, 'sequence'>, device: Device | undefined): void {
    const { trace } = this.session.hardware;
    if (device) this.followers.get(device)?.follow({ ...transfer, sequence: trace.total });
    trace.add(transfer);
  }

  /** A real chip's registers as last seen, on a page or else on the selected one. */
  lookupOf(device: Device, page: number | undefined): Lookup | undefined {
    const chip = this.followers.get(device)?.chip(device.name);
    return chip?.lookupOn(page ?? chip.page);
  }

  outputGuard(device: Device, port: ChipPort): OutputGuard {
    const { outputs } = this.state;
    const link = this.linkOf(device);
    const wires = wiresOf(link, device, ({ real }) => real !== undefined);
    const place = this.isFirstEdition ? device.name : JSON.stringify([link.kind, link.port, wires, device.address]);
    const pages = outputs.get(place) ?? {};
    outputs.set(place, pages);
    const connection = this.isFirstEdition ? undefined : link.connection;
    const knowsBusyChips = this.session.edition >= Edition.BusyChips;
    const memory = { pages, connection, knowsBusyChips, onOtherChip: () => this.forgetResults(device) };
    return new OutputGuard(device.name, port, memory, deviceKeyOf(device.description, voutBoundKey));
  }

  isTuning(device: Device): boolean {
    return this.tuned === device && this.consent.isUserActing;
  }

  /** Whether the log has not had this remark lately, as it has when a polled driver repeats itself. */
  isNews(text: string, device: Device): boolean {
    const recent = this.session.world.log.entries.slice(-RECENT_ENTRIES);
    return !recent.some((entry) => entry.device === device.name && entry.text === text);
  }

  log(level: LogLevel, text: string, device: string | null = null): void {
    this.session.world.log.add('bench', level, text, device);
  }
}
