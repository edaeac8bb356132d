import { Errno } from '../../base/errno';
import { attempt, type Task } from '../../base/task';
import { SECOND_NS } from '../../base/time';
import { platformOf } from '../../board/entity-manager/model';
import type { Device } from '../../hardware/device';
import { isInput, pinSignal, type Input } from '../../hardware/signals';
import { readInteger } from '../../linux/sysfs';
import type { Session } from '../../session/session';
import type { Bmc } from '../bmc/bmc';
import { plansOf } from '../bmc/dbus-sensors/plans';
import { healthOf, isCritical, VALUE_PREFIX, type Sensor, type Thresholds } from '../bmc/sensor';
import { inputOfSensor } from '../bmc/sensor-input';
import { inputShownBy } from '../platform/healthy-inputs';
import type { InputConfig, LoopConfig } from './config';
import { namesMatching, plainWord } from './names';
import { StandIn } from './stand-in';
import { deviceOf, findFile } from './sysfs-paths';

/** Where a sensor that the daemon's own file relies on starts, if the board lacks it. */
const STAND_IN_CELSIUS = 25;
const MILLI = 1000;

export interface Reading {
  /** Undefined leaves the last one standing, and null takes it away. */
  value: number | null | undefined;
  /** Why it cannot be trusted, as the end of a sentence. */
  failure?: string;
}

/** The physical quantity that a sensor measures, and how many of its readings make one unit of that. */
export interface Measured {
  input: Input;
  countsPerUnit: number;
}

/** What the loops can read: the BMC's sensors, sysfs files, and values that stand in for sensors that the board lacks. */
export class Sensors {
  /** By the name or the pattern that each stands in for. */
  readonly standIns = new Map<string, StandIn>();
  private known: { published: object; byName: Map<string, Sensor> } | undefined;

  constructor(
    private readonly session: Session,
    private readonly bmc: Bmc,
    private readonly onStandInChange: () => void,
  ) {}

  /** Makes a stand-in for each input that names nothing, and drops those whose sensors have come. */
  refreshStandIns(loops: readonly LoopConfig[]): void {
    const { own } = this.session.signals;
    for (const loop of loops) {
      for (const input of loop.inputs) {
        const standIn = this.standIns.get(input.name);
        const isNeeded = this.onBoard(loop, input).length === 0;
        if (isNeeded && !standIn) this.addStandIn(loop, input.name);
        if (isNeeded || !standIn) continue;
        this.standIns.delete(input.name);
        if (own.get(standIn.name) === standIn) own.delete(standIn.name);
      }
    }
  }

  names(): Iterable<string> {
    return this.all.keys();
  }

  /** The board's sensors that an input names, whether their modules are in or not. */
  onBoard({ form }: LoopConfig, { name, sysfsPath, isExternal }: InputConfig): string[] {
    if (sysfsPath || this.all.has(name)) return [name];
    return form === 'file' || isExternal ? [] : namesMatching(name, this.names());
  }

  isAbsent(name: string): boolean {
    const sensor = this.all.get(name);
    return (
      sensor !== undefined && this.bmc.presence.lacksSensor(sensor, this.session.hardware.findDevice(sensor.device))
    );
  }

  thresholdsOf(name: string): Thresholds {
    return this.all.get(name)?.thresholds ?? {};
  }

  unitOf(name: string): string {
    return (this.standIns.get(name) ?? this.all.get(name))?.unit ?? '';
  }

  /** As it is: a temperature is in thousandths. */
  *readFile(path: string): Task<Reading> {
    const file = findFile(this.session.kernel, path)?.node;
    const value = file ? yield* attempt(readInteger(file)) : undefined;
    if (value === undefined) return { value: null, failure: 'has no file' };
    return value instanceof Errno || Number.isNaN(value) ? { value: null, failure: 'cannot be read' } : { value };
  }

  look(input: InputConfig): Reading {
    const reading = this.lookAtSensor(input);
    if (reading.failure === undefined && input.isMargin && (reading.value ?? 1) <= 0) reading.failure = 'has no margin';
    return input.isExcusedWithHost && !this.bmc.host.isOn ? { value: reading.value } : reading;
  }

  measuredBy({ name, sysfsPath }: InputConfig): Measured | undefined {
    const standIn = this.standIns.get(name);
    if (standIn) return { input: standIn, countsPerUnit: 1 };
    const { hardware, kernel, signals } = this.session;
    if (sysfsPath) {
      const file = findFile(kernel, sysfsPath);
      const device = file && deviceOf(this.session, file);
      const input = inputOf(
        device,
        device?.definition?.inputs.find(({ shownAs }) => shownAs?.file === file?.name)?.name,
      );
      return input && { input, countsPerUnit: input.unit === 'RPM' ? 1 : MILLI };
    }
    const sensor = this.all.get(name);
    if (!sensor) return undefined;
    if (sensor.published?.setBecause) return { input: signals.findInput(VALUE_PREFIX + name), countsPerUnit: 1 };
    const device = hardware.findDevice(sensor.device);
    const inputs = device?.definition?.inputs ?? [];
    const input =
      device && inputOf(device, (inputOfSensor(sensor, device, inputs) ?? inputShownBy(sensor, inputs))?.name);
    return input && { input, countsPerUnit: sensor.scale };
  }

  /** The BMC's sensors, and those that entries expect of a device that has never answered. */
  private get all(): ReadonlyMap<string, Sensor> {
    const { bmc, session } = this;
    const published = bmc.sensors;
    if (this.known?.published === published) return this.known.byName;
    const expected = (platformOf(session.board)?.entries ?? []).flatMap((entry) => {
      const device = entry.stop || entry.notModelled ? undefined : session.hardware.findDevice(entry.device ?? '');
      return device && !bmc.offersOf(device) ? plansOf(entry).sensors : [];
    });
    const readings = [...expected, ...published.values()].filter((sensor) => !sensor.published?.isPwm);
    this.known = { published, byName: new Map(readings.map((sensor) => [sensor.name, sensor])) };
    return this.known.byName;
  }

  private addStandIn({ form, kind }: LoopConfig, name: string): void {
    const { own } = this.session.signals;
    const unit = kind === 'fan' ? 'RPM' : kind.startsWith('power') ? 'W' : '°C';
    const start = form === 'entry' ? null : unit === '°C' ? STAND_IN_CELSIUS : 0;
    let signal = VALUE_PREFIX + plainWord(name);
    while (own.has(signal)) signal += '_';
    const standIn = new StandIn(signal, unit, start, this.onStandInChange);
    this.standIns.set(name, standIn);
    own.set(signal, standIn);
  }

  private lookAtSensor({ name, failsWhileUnavailable, timeoutSeconds }: InputConfig): Reading {
    const standIn = this.standIns.get(name);
    if (standIn) return { value: standIn.value };
    const sensor = this.bmc.sensors.get(name);
    if (!sensor) return { value: null, failure: 'has never been read' };
    const health = healthOf(sensor);
    if (health === 'off' || health === 'absent') {
      return { value: null, failure: failsWhileUnavailable ? `is ${health}` : undefined };
    }
    const { value, readNs } = sensor;
    if (value === null) return { value: undefined, failure: 'is unavailable' };
    if (isCritical(sensor)) return { value, failure: 'is critical' };
    const isLate = timeoutSeconds > 0 && this.session.nowNs - readNs >= timeoutSeconds * SECOND_NS;
    return isLate ? { value, failure: 'has timed out' } : { value };
  }
}

function inputOf(device: Device | undefined, name: string | undefined): Input | undefined {
  const signal = device && name !== undefined && !device.real ? pinSignal(device, name) : undefined;
  return signal && isInput(signal) ? signal : undefined;
}
