import type { Task } from '../../base/task';
import { platformOf } from '../../board/entity-manager/model';
import type { Device } from '../../hardware/device';
import { pinSignal } from '../../hardware/signals';
import { FULL_PWM } from '../../linux/hwmon';
import { hwmonFolderOf, writeValue } from '../../linux/hwmon-files';
import type { Session } from '../../session/session';
import type { Bmc } from '../bmc/bmc';
import { pwmSensorOf } from '../bmc/dbus-sensors/plans';
import { VALUE_PREFIX, type Sensor } from '../bmc/sensor';
import type { LoopConfig, OutputConfig } from './config';
import { namesMatching } from './names';
import { deviceOf, findFile } from './sysfs-paths';

/** What the fan loops can write: sysfs files, and the PWMs that dbus-sensors offers by name. */
export class Outputs {
  /** Those of the fan entries, whether their drivers have them or not. */
  private readonly ofFans: ReadonlyMap<string, Sensor>;

  constructor(
    private readonly session: Session,
    private readonly bmc: Bmc,
  ) {
    const pwms = (platformOf(session.board)?.entries ?? []).flatMap(
      (entry) => (!entry.stop && pwmSensorOf(entry)) || [],
    );
    this.ofFans = new Map(pwms.map((pwm) => [pwm.name, pwm]));
  }

  names(): Set<string> {
    const published = [...this.bmc.sensors.values()].flatMap(({ name, published }) => (published?.isPwm ? name : []));
    return new Set([...this.ofFans.keys(), ...published]);
  }

  /** The board's outputs that one of a loop's names. */
  onBoard({ form }: LoopConfig, { name, sysfsPath }: OutputConfig): string[] {
    if (sysfsPath || this.pwmNamed(name)) return [name];
    return form === 'file' ? [] : namesMatching(name, this.names());
  }

  isAbsent({ name }: OutputConfig): boolean {
    return this.bmc.presence.absentAmong(this.pwmNamed(name)?.published?.modules ?? []) !== undefined;
  }

  *write(output: OutputConfig, target: number): Task {
    const { kernel, signals } = this.session;
    if (output.sysfsPath) {
      const file = findFile(kernel, output.sysfsPath);
      return yield* writeValue(file?.folder, file?.name ?? '', target);
    }
    const { published, countsPerUnit = 1 } = this.pwmNamed(output.name) ?? {};
    const percent = (100 * target) / FULL_PWM;
    if (published?.setBecause) return signals.findInput(VALUE_PREFIX + output.name).drive(percent);
    const place = this.placeOf(output);
    yield* writeValue(
      place && hwmonFolderOf(kernel, place.device),
      place?.file ?? '',
      Math.round(percent * countsPerUnit),
    );
  }

  /** Reads the duty at the chip's own pin, in %, if it has one for this output. */
  pinOf(output: OutputConfig): (() => number) | undefined {
    const { device, file } = this.placeOf(output) ?? {};
    const pin = device && file !== undefined && !device.real ? pinSignal(device, file) : undefined;
    return pin?.unit === '%' ? pin.read : undefined;
  }

  placeOf({ name, sysfsPath }: OutputConfig): { device: Device; file: string } | undefined {
    const { hardware, kernel } = this.session;
    const [found, pwm] = sysfsPath ? [findFile(kernel, sysfsPath)] : [undefined, this.pwmNamed(name)];
    const device = found ? deviceOf(this.session, found) : pwm && hardware.findDevice(pwm.device);
    return device && { device, file: found?.name ?? pwm?.published?.file ?? '' };
  }

  private pwmNamed(name: string): Sensor | undefined {
    const sensor = this.bmc.sensors.get(name) ?? this.ofFans.get(name);
    return sensor?.published?.isPwm ? sensor : undefined;
  }
}
