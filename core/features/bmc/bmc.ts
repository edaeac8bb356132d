import { isSameData } from '../../base/plain-data';
import { platformOf } from '../../board/entity-manager/model';
import { sectionOf } from '../../board/section';
import type { Device } from '../../hardware/device';
import type { RootBus } from '../../hardware/root-bus';
import type { SysfsDirectory } from '../../linux/sysfs';
import { modulesFeature } from '../modules/feature';
import type { Module } from '../modules/module';
import { plantFeature } from '../plant/feature';
import { placeOf } from '../plant/places';
import type { Subsystem, Succession } from '../../session/feature';
import type { Session } from '../../session/session';
import { Edition } from '../../base/edition';
import { InputError } from '../../base/input-error';
import type { Job, Timer } from '../../base/scheduler';
import { didYouMean } from '../../base/suggest';
import { backgroundOrigin } from '../../base/origin';
import type { Task } from '../../base/task';
import { MILLISECOND_NS, SECOND_NS } from '../../base/time';
import { AlertLine, type AlertState } from './alerts';
import { awaitProbe, carryFoundOn, carryListedOn } from './carry-on';
import { discover } from './channels';
import type { Offer } from './dbus-sensors/labels';
import { Publisher, type ValuesState } from './dbus-sensors/publisher';
import { EventLog, type EventLogState } from './events';
import type { FanZone } from './fan-zone';
import { Host, type HostState } from './host';
import type { LossesState } from './losses';
import { Poller, WARM_UP_NS, type Watched } from './poller';
import { Presence } from './presence';
import { listedSensor } from './references';
import { bmcSection, PLAIN_BMC, type BmcDescription } from './section';
import { checkAge, isCritical, switchOff, takeAway, type Sensor } from './sensor';
import { Zone, type Excuse, type ZoneState } from './zone';

/** How often it looks again at an alert line that stays low. */
const ALERT_CHECK_NS = 100 * MILLISECOND_NS;
const POLLS_UNTIL_STALE = 2;
const POLLS_UNTIL_UNAVAILABLE = 5;

type Worker = Poller | Zone | AlertLine;

interface BmcState {
  running: boolean;
  host: HostState;
  log: EventLogState;
  devices: Record<string, Watched>;
  losses?: LossesState;
  values?: ValuesState;
  zones: ZoneState[];
  alerts: AlertState[];
  answeredLines: number[];
}

/** The management controller. It knows what it reads through sysfs and from the alert line, and nothing else. */
export class Bmc implements Subsystem {
  running = false;
  readonly log: EventLog;
  readonly host: Host;
  /** Those of the board's `bmc` section, and those that other features run. */
  readonly zones: FanZone[];
  readonly pollNs: number;
  /** Told once in each period, after the readings and the zones' decisions. */
  readonly periodListeners = new Set<() => void>();
  readonly presence: Presence;
  private readonly listedZones: Zone[];
  private readonly publisher: Publisher;
  private readonly description: BmcDescription;
  private readonly watched = new Map<Device, Watched>();
  /** By the names of their timers. */
  private readonly pollers = new Map<string, Poller>();
  private readonly pollsAll: boolean;
  private readonly lines: AlertLine[] = [];
  /** Lines that stayed low after their turn. They get the next with the next poll. */
  private answeredLines = new Set<AlertLine>();
  private readonly lastJobs = new Map<Worker, Job>();
  private readonly timers: Record<'followUp' | 'control' | 'alerts', Timer>;
  private readonly pollTimers: Timer[];
  /** Made when it is next wanted: doing so at each device's discovery takes time as the square of their number. */
  private sensorList: Map<string, Sensor> | undefined;

  constructor(private readonly session: Session) {
    const { world, board } = session;
    const description = (this.description = sectionOf(board, bmcSection) ?? PLAIN_BMC);
    const platform = platformOf(board);
    this.pollNs = description.poll ?? SECOND_NS;
    this.pollsAll = description['all-sensors'] ?? (!platform && Object.keys(description.sensors).length === 0);
    this.log = new EventLog(
      world,
      (name) => this.watched.get(session.hardware.findDevice(name) as Device)?.sensors ?? [],
    );
    const modules = session.use(modulesFeature);
    this.presence = new Presence(modules.all, platform?.boards);
    this.publisher = new Publisher(session, this.log);
    modules.presenceListeners.add((module) => this.notice(module));
    const plant = session.use(plantFeature);
    this.host = new Host(description.power ?? {}, plant.hostPower, world.scheduler, this.log, () => this.followHost());
    plant.hostPowerFreedListeners.add(() => this.host.holdPinIfOff());
    this.timers = {
      followUp: this.every('follow-up', this.pollNs, () => this.followUpAlerts()),
      control: this.every('control', this.pollNs, () => this.control()),
      alerts: this.every('alerts', ALERT_CHECK_NS, () => this.checkAlerts()),
    };
    this.watchDevices();
    this.pollTimers = [...this.pollers].map(([name, poller]) =>
      this.every(name, poller.periodNs ?? this.pollNs, () => this.spawn(poller, poller.round())),
    );
    this.listedZones = Object.entries(description.zones).map(
      ([name, zone]) =>
        new Zone(
          name,
          zone,
          session,
          this.log,
          (sensor) => this.sensors.get(sensor),
          (device) => this.excuseOf(device),
        ),
    );
    for (const zone of this.listedZones) this.checkSensorNames(zone);
    this.zones = [...this.listedZones];
  }

  /** The listed ones in their order, then those that it has found, in the board's. */
  get sensors(): Map<string, Sensor> {
    return (this.sensorList ??= this.listSensors());
  }

  /** The files that it has found of a device that an entry reads. */
  offersOf(device: Device): Offer[] | undefined {
    return this.watched.get(device)?.offers;
  }

  /** The flags that are up, for each device that has alerted. */
  get alerts(): AlertState[] {
    return this.lines.map(({ state }) => state);
  }

  start(): void {
    if (sectionOf(this.session.board, bmcSection)) this.session.perform(this.begin(), 'bmc');
  }

  /** Makes the first round of readings, and then polls. */
  *begin(): Task {
    if (this.running) return;
    this.running = true;
    for (const sensor of this.sensors.values()) {
      if (sensor.hostOnly && this.host.state !== 'on') switchOff(sensor, this.log);
    }
    this.followModules();
    yield* this.pollInTurn();
    // Channels that the round has just switched on are read again once they have warmed up.
    const readyNs = [...this.sensors.values()].reduce((latest, { readNs }) => Math.max(latest, readNs), 0);
    if (readyNs > this.session.nowNs) {
      yield readyNs - this.session.nowNs;
      yield* this.pollInTurn();
    }
    this.publisher.readValues();
    const { nowNs } = this.session;
    for (const sensor of this.sensors.values()) sensor.readNs = nowNs;
    this.armIdleTimers();
  }

  stop(): void {
    this.running = false;
    for (const timer of [...Object.values(this.timers), ...this.pollTimers]) timer.cancel();
  }

  save(): BmcState {
    return {
      running: this.running,
      host: this.host.state,
      log: this.log.state,
      devices: Object.fromEntries([...this.watched].map(([{ name }, watched]) => [name, watched])),
      losses: this.log.losses.save(),
      values: this.publisher.save(),
      zones: this.listedZones.map(({ state }) => state),
      alerts: this.alerts,
      answeredLines: [...this.answeredLines].map((line) => this.lines.indexOf(line)),
    };
  }

  restore(saved: BmcState): void {
    this.running = saved.running;
    this.host.state = saved.host;
    this.log.state = saved.log;
    this.log.losses.restore(saved.losses);
    this.publisher.restore(saved.values);
    for (const [{ name }, watched] of this.watched) Object.assign(watched, saved.devices[name]);
    this.listedZones.forEach((zone, index) => (zone.state = saved.zones[index]));
    this.lines.forEach((line, index) => (line.state = saved.alerts[index]));
    this.answeredLines = new Set(saved.answeredLines.map((index) => this.lines[index]));
    this.sensorList = undefined;
  }

  carryOn(previous: Bmc, succession: Succession): void {
    const { change, deviceFor } = succession;
    this.running = previous.running;
    this.host.state = previous.host.state;
    this.log.state = previous.log.state;
    this.log.losses.carryOn(previous.log.losses, change);
    this.publisher.restore(previous.publisher.save());
    const earlier = new Map([...previous.watched].map((entry) => [deviceFor(entry[0]), entry]));
    const listedBefore = previous.description.sensors;
    for (const [device, watched] of this.watched) {
      const [earlierDevice, was] = earlier.get(device) ?? [];
      for (const sensor of watched.sensors) sensor.readNs = this.session.nowNs;
      // A chip that has been reset may have other channels and limits.
      if (earlierDevice && was && !change.isFresh(device.name)) {
        carryListedOn(watched, was, this.description.sensors, listedBefore);
        if (isSameData(this.searchAt(device), previous.searchAt(earlierDevice)))
          carryFoundOn(watched, was, device.name, listedBefore);
      }
      if (change.needsProbe(device.name)) awaitProbe(watched, this.session.nowNs);
      if (this.host.state !== 'on') for (const one of watched.sensors) if (one.hostOnly) switchOff(one, this.log);
    }
    for (const zone of this.listedZones) {
      const was = previous.listedZones.find(({ name }) => name === zone.name);
      if (was) zone.carryOn(was, succession);
    }
    const flags = change.ofKeptChips(previous.lines.flatMap(({ state }) => Object.entries(state)));
    for (const line of this.lines) line.state = Object.fromEntries(flags.filter(([name]) => line.serves(name)));
    this.sensorList = undefined;
    if (this.running) this.armIdleTimers();
  }

  /** An edit may also give the board its BMC, or take that away. */
  *afterEdit({ earlierBoard }: Succession): Task {
    const [had, has] = [earlierBoard, this.session.board].map((board) => sectionOf(board, bmcSection) !== undefined);
    if (has && !had) yield* this.begin();
    if (had && !has) this.stop();
    if (this.running) this.followModules();
  }

  /** All that decides which sensors it finds by itself at a device. */
  private searchAt(device: Device): unknown {
    const listed = this.watched
      .get(device)
      ?.sensors.filter(({ name }) => Object.hasOwn(this.description.sensors, name));
    return [this.pollsAll && listed?.map(({ channel }) => channel), this.publisher.entryNamesOf(device)];
  }

  private armIdleTimers(): void {
    const { nowNs } = this.session;
    const arm = (timer: Timer, dueNs: number): void => void (timer.armed || timer.armAt(dueNs));
    const firstPollNs = (Math.floor(nowNs / this.pollNs) + 1) * this.pollNs;
    // The buses take turns through the first half of a period, and the zones decide at its middle.
    const turnNs = Math.floor(this.pollNs / 2 / this.pollTimers.length);
    this.pollTimers.forEach((timer, turn) => arm(timer, firstPollNs + turn * turnNs));
    arm(this.timers.followUp, firstPollNs);
    arm(this.timers.control, Math.max(nowNs, firstPollNs - Math.ceil(this.pollNs / 2)));
    if (this.lines.length > 0) arm(this.timers.alerts, nowNs);
  }

  private watchDevices(): void {
    const { session, description, log, publisher } = this;
    const listed = new Map<string, Sensor[]>();
    for (const [name, written] of Object.entries(description.sensors)) {
      const sensor = listedSensor(session, name, written);
      listed.set(sensor.device, [...(listed.get(sensor.device) ?? []), sensor]);
    }
    const withPins = new Map<RootBus | undefined, Device[]>(session.hardware.buses.map((bus) => [bus, []]));
    for (const device of session.hardware.devices) {
      const bus = device.segment?.root;
      if (device.chip?.alerting && description.alerts !== false) withPins.get(bus)?.push(device);
      const sensors = listed.get(device.name) ?? [];
      const periodsNs = publisher.periodsNsOf(device);
      const hasOwn = sensors.length > 0 || this.pollsAll;
      if (!hasOwn && periodsNs.length === 0) continue;
      const watched = { sensors, toDiscover: this.pollsAll || periodsNs.length > 0, toBind: false };
      for (const periodNs of hasOwn ? [undefined, ...periodsNs] : periodsNs)
        this.pollerOf(bus, periodNs).devices.set(device, watched);
      this.watched.set(device, watched);
    }
    for (const devices of withPins.values())
      if (devices.length > 0) this.lines.push(new AlertLine(session, log, devices, (line) => this.hearAlert(line)));
  }

  private pollerOf(bus: RootBus | undefined, periodNs: number | undefined): Poller {
    const name = `poll ${bus?.number ?? 'isa'}${periodNs === undefined ? '' : ` each ${periodNs}`}`;
    const poller =
      this.pollers.get(name) ??
      new Poller(this.session, this.log, periodNs, {
        discover: (device, folder, watched) => this.discover(device, folder, watched),
        onReading: (sensor) => this.shutDownIfCritical(sensor),
        onDiscovery: (found) => {
          this.sensorList = undefined;
          this.followModulesAt(found);
        },
        lacks: (one) => this.presence.lacksDevice(one),
      });
    this.pollers.set(name, poller);
    return poller;
  }

  private *discover(device: Device, folder: SysfsDirectory, watched: Watched): Task<Sensor[]> {
    let published: Sensor[] = [];
    if (this.publisher.periodsNsOf(device).length > 0) {
      [published, watched.offers] = yield* this.publisher.publish(device, folder, () => new Set(this.sensors.keys()));
      if (this.host.state !== 'on') for (const sensor of published) if (sensor.hostOnly) switchOff(sensor, this.log);
    }
    const known = [...watched.sensors, ...published];
    return this.pollsAll ? [...published, ...(yield* discover(device.name, folder, known))] : published;
  }

  private listSensors(): Map<string, Sensor> {
    const all = new Map([...this.watched.values()].flatMap(({ sensors }) => sensors.map((one) => [one.name, one])));
    const listed = Object.keys(this.description.sensors).map((name) => [name, all.get(name) as Sensor] as const);
    const values = [...this.publisher.values.keys()].map((sensor) => [sensor.name, sensor] as const);
    return new Map([...listed, ...all, ...values.filter(([name]) => !all.has(name))]);
  }

  /** A sensor that is found, not listed, is called DEVICE.CHANNEL, and only its device can be checked so early. A platform's are not known yet. */
  private checkSensorNames(zone: Zone): void {
    for (const [key, names] of Object.entries(zone.sensorNames)) {
      for (const name of names) {
        const isFound = this.pollsAll && this.session.hardware.findDevice(name.slice(0, name.lastIndexOf('.')));
        if (isFound || this.sensors.has(name) || platformOf(this.session.board)) continue;
        const hint = didYouMean(name, this.sensors.keys()) || '; list it under "sensors"';
        throw new InputError(placeOf(this.description.zones[zone.name], key), `there is no sensor "${name}"${hint}`);
      }
    }
  }

  private every(name: string, periodNs: number, work: () => void): Timer {
    const timer = this.session.world.scheduler.timer(`bmc ${name}`, () => {
      timer.armAt(this.session.nowNs + periodNs);
      work();
    });
    return timer;
  }

  /** Starts work in the background, unless the same worker is still at its last. */
  private spawn(worker: Worker, task: Task): void {
    if (this.isBusy(worker)) return;
    this.lastJobs.set(worker, this.session.world.scheduler.spawn(task, backgroundOrigin('bmc')));
  }

  private isBusy(worker: Worker): boolean {
    return this.lastJobs.get(worker)?.done === false;
  }

  private *pollInTurn(): Task {
    for (const poller of this.pollers.values()) if (!this.isBusy(poller)) yield* poller.round();
  }

  private followUpAlerts(): void {
    for (const line of this.lines) if (line.hasFlags) this.spawn(line, line.followUp());
    // Clearing makes a new table too, even for an empty set.
    if (this.answeredLines.size > 0) this.answeredLines.clear();
  }

  private control(): void {
    const { pollNs, log } = this;
    const { nowNs } = this.session;
    this.publisher.readValues();
    for (const sensor of this.sensors.values()) {
      const periodNs = Math.max(sensor.published?.periodNs ?? 0, pollNs);
      const timeoutNs = this.description.timeout ?? POLLS_UNTIL_UNAVAILABLE * periodNs;
      checkAge(sensor, nowNs, POLLS_UNTIL_STALE * periodNs, timeoutNs, log);
    }
    for (const zone of this.listedZones) {
      zone.decide(pollNs / SECOND_NS);
      this.spawn(zone, zone.write());
    }
    for (const listener of this.periodListeners) listener();
  }

  private hearAlert(line: AlertLine): void {
    const { edition, nowNs } = this.session;
    if (!this.timers.control.armed || edition < Edition.ExactEdges) return;
    this.answeredLines.delete(line);
    this.timers.alerts.armAt(nowNs);
  }

  private checkAlerts(): void {
    const hearsEdges = this.session.edition >= Edition.ExactEdges;
    if (hearsEdges && this.lines.every(({ isHigh }) => isHigh)) return this.timers.alerts.cancel();
    for (const line of this.lines) if (!this.answeredLines.has(line) && line.isLow) this.spawn(line, this.answer(line));
  }

  private *answer(line: AlertLine): Task {
    yield* line.answer();
    if (line.isLow) this.answeredLines.add(line);
  }

  private shutDownIfCritical(sensor: Sensor): void {
    if (sensor.shutdown && isCritical(sensor)) this.host.shutDown(`${sensor.name} is critical`);
  }

  private notice(module: Module): void {
    if (!this.running) return;
    const { name, seemsPresent, devices } = module;
    const fact = { kind: 'presence', isPresent: seemsPresent } as const;
    this.log.note(seemsPresent ? 'info' : 'warning', name, seemsPresent ? 'inserted' : 'removed', '', fact);
    for (const device of devices) {
      const watched = this.watched.get(device);
      if (watched && seemsPresent) awaitProbe(watched, this.session.nowNs);
    }
    this.followModules();
  }

  private excuseOf(device: Device): Excuse | undefined {
    if (this.presence.lacksDevice(device)) return 'absent';
    return this.session.nowNs < (this.watched.get(device)?.readyNs ?? -Infinity) + this.pollNs ? 'awaited' : undefined;
  }

  private followModules(): void {
    for (const line of this.lines) line.forget((device) => this.presence.lacksDevice(device));
    for (const device of this.watched.keys()) this.followModulesAt(device);
    this.followModulesAt(undefined);
  }

  /** A sensor that comes back has time to warm up, and a fan to spin up. Those that the user sets have no device. */
  private followModulesAt(device: Device | undefined): void {
    for (const sensor of device ? (this.watched.get(device)?.sensors ?? []) : this.publisher.values.keys()) {
      if (this.presence.lacksSensor(sensor, device)) takeAway(sensor, this.log);
      else if (sensor.freshness === 'absent') {
        sensor.freshness = sensor.hostOnly && this.host.state !== 'on' ? 'off' : 'fresh';
        sensor.readNs = this.session.nowNs + WARM_UP_NS;
      }
    }
  }

  private followHost(): void {
    const isOn = this.host.state === 'on';
    for (const watched of this.watched.values()) watched.toBind = isOn;
    for (const zone of this.listedZones) for (const output of zone.state.outputs) output.taken = false;
    for (const sensor of this.sensors.values()) {
      if (!sensor.hostOnly || sensor.freshness === 'absent') continue;
      if (isOn) Object.assign(sensor, { freshness: 'fresh', readNs: this.session.nowNs });
      else switchOff(sensor, this.log);
    }
  }
}
