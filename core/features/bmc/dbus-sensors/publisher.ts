import type { Task } from '../../../base/task';
import { placeOfKey, platformOf, type PlatformEntry } from '../../../board/entity-manager/model';
import type { Device } from '../../../hardware/device';
import type { SysfsDirectory } from '../../../linux/sysfs';
import type { Session } from '../../../session/session';
import { Setting, type SettingState } from '../../plant/setting';
import type { EventLog } from '../events';
import { isPolled, takeReading, VALUE_PREFIX, type Sensor } from '../sensor';
import { offersIn } from './files';
import type { Offer } from './labels';
import { periodNsOf, plansOf, pwmSensorOf } from './plans';
import { healthyValue, windowOf } from './window';

/** Where a sensor that has no model starts, if its thresholds allow. */
const USUAL_VALUES: Record<string, number> = { '°C': 35, V: 12, A: 1, W: 12, RPM: 6000, '%': 30, Pa: 101_325, CFM: 30 };

export type ValuesState = [sensor: Sensor, setting: SettingState][];

/** dbus-sensors: it makes sensors of entity-manager's entries. Those that have no model are values that the user sets. */
export class Publisher {
  /** With the signal that each reads. */
  readonly values = new Map<Sensor, Setting>();
  private readonly byDevice = new Map<string, Set<PlatformEntry>>();

  constructor(
    private readonly session: Session,
    private readonly log: EventLog,
  ) {
    for (const entry of platformOf(session.board)?.entries ?? []) {
      const { stop, notModelled, role, device, pwm } = entry;
      if (stop || role === 'device') continue;
      if (notModelled) for (const sensor of plansOf(entry).sensors) this.addValue(sensor, notModelled);
      else if (device) this.listFor(device).add(entry);
      if (pwm?.device) this.listFor(pwm.device).add(entry);
      else if (pwm) this.addValue(pwmSensorOf(entry) as Sensor, 'its PWM output is not modelled');
    }
  }

  /** Those at which a device's sensors are read; none if no entry reads it. */
  periodsNsOf({ name }: Device): number[] {
    return [...new Set([...(this.byDevice.get(name) ?? [])].map(periodNsOf))];
  }

  entryNamesOf({ name }: Device): string[] {
    return [...(this.byDevice.get(name) ?? [])].map((entry) => entry.name);
  }

  /** The sensors of a device whose driver has bound. A name that is `taken` stays with its first sensor. */
  *publish({ name }: Device, folder: SysfsDirectory, taken: () => Set<string>): Task<[Sensor[], Offer[]]> {
    const offers = yield* offersIn(folder);
    const names = taken();
    const sensors = [...(this.byDevice.get(name) ?? [])].flatMap((entry) => {
      const { sensors: own, misses } = entry.device === name ? plansOf(entry, offers) : { sensors: [], misses: [] };
      for (const { key, reason } of misses.filter(({ cause }) => cause !== 'disabled' && cause !== 'not-listed'))
        this.session.world.log.add('bmc', 'warning', `${placeOfKey(entry, key)}: ${entry.name}: ${reason}`, name);
      const hasPwm = entry.pwm?.device === name && offers.some(({ file }) => file === entry.pwm?.file);
      return hasPwm ? [...own, pwmSensorOf(entry) as Sensor] : own;
    });
    return [sensors.filter((sensor) => !names.has(sensor.name) && names.add(sensor.name)), offers];
  }

  readValues(): void {
    for (const [sensor, setting] of this.values)
      if (isPolled(sensor)) takeReading(sensor, setting.read(), this.session.nowNs, this.log);
  }

  save(): ValuesState | undefined {
    return this.values.size > 0 ? [...this.values].map(([sensor, { state }]) => [sensor, state]) : undefined;
  }

  restore(saved: ValuesState = []): void {
    const byName = new Map(saved.map((pair) => [pair[0].name, pair]));
    for (const [sensor, setting] of this.values) {
      const [was, state = {}] = byName.get(sensor.name) ?? [];
      Object.assign(sensor, was);
      setting.state = state;
    }
  }

  private listFor(device: string): Set<PlatformEntry> {
    if (!this.byDevice.has(device)) this.byDevice.set(device, new Set());
    return this.byDevice.get(device) as Set<PlatformEntry>;
  }

  private addValue(sensor: Sensor, setBecause: string): void {
    const { own } = this.session.signals;
    const { name, unit, published } = sensor;
    if (own.has(VALUE_PREFIX + name) || !published) return;
    const start = healthyValue(windowOf(sensor), USUAL_VALUES[unit] ?? 0, unit);
    const setting = new Setting(VALUE_PREFIX + name, unit, start, -Infinity, () => undefined);
    own.set(setting.name, setting);
    this.values.set({ ...sensor, device: '', published: { ...published, setBecause } }, setting);
  }
}
