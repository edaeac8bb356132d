import type { Device } from '../../hardware/device';
import { FULL_PWM } from '../../linux/hwmon';
import { placeOf } from '../plant/places';
import { toList } from '../plant/values';
import type { Succession } from '../../session/feature';
import type { Session } from '../../session/session';
import { Errno } from '../../base/errno';
import { InputError } from '../../base/input-error';
import { clamp } from '../../base/numbers';
import { attempt, type Task } from '../../base/task';
import { nextStep, pidDemand, type PidState } from './controllers';
import type { EventLog } from './events';
import { hwmonFolderOf, writeValue } from '../../linux/hwmon-files';
import { deviceAndChannel } from './references';
import type { ZoneDescription } from './section';
import { healthOf, isCritical, type Sensor } from './sensor';

const DEFAULT_LEAST_PERCENT = 20;
const MANUAL_PWM_MODE = 1;
const FAILED_WRITES_TO_REPORT = 3;

export interface ZoneState {
  dutyPercent: number;
  /** Why it is at its failsafe speed, if it is. */
  failsafe: string | null;
  /** A duty that the user has asked for. */
  manualPercent: number | null;
  pid: PidState;
  step: number;
  /** For each PWM file: whether it is in manual mode, and how many writes in a row have failed. */
  outputs: { taken: boolean; failures: number }[];
}

/** Why a device gives no readings though nothing is wrong with it: its module is out, or it has only just come. */
export type Excuse = 'absent' | 'awaited';

/** Fans that run at one duty, and the loops that choose it. */
export class Zone {
  state: ZoneState;
  private readonly outputs: { device: Device; channel: string }[];
  private readonly leastPercent: number;

  constructor(
    readonly name: string,
    private readonly description: ZoneDescription,
    private readonly session: Session,
    private readonly log: EventLog,
    private readonly sensor: (name: string) => Sensor | undefined,
    private readonly excuseOfDevice: (device: Device) => Excuse | undefined,
  ) {
    const place = placeOf(description, 'pwm');
    this.outputs = toList(description.pwm).map((text) => deviceAndChannel(session, text, place));
    for (const { device, channel } of this.outputs) {
      if (/^pwm\d+$/.test(channel)) continue;
      throw new InputError(place, `"${channel}" is not a PWM file; write it as ${device.name}.pwm1`);
    }
    this.leastPercent = description.min ?? DEFAULT_LEAST_PERCENT;
    this.state = {
      dutyPercent: this.leastPercent,
      failsafe: null,
      manualPercent: null,
      pid: { integralPercent: this.leastPercent, lastReading: null },
      step: 0,
      outputs: this.outputs.map(() => ({ taken: false, failures: 0 })),
    };
  }

  get mode(): 'manual' | 'failsafe' | 'auto' {
    return this.state.manualPercent !== null ? 'manual' : this.state.failsafe !== null ? 'failsafe' : 'auto';
  }

  /** The sensors that it uses, by the key that names them. */
  get sensorNames(): Record<'fans' | 'pid' | 'stepwise', string[]> {
    const { fans, pid, stepwise } = this.description;
    return { fans: toList(fans), pid: toList(pid?.sensors), stepwise: toList(stepwise?.sensors) };
  }

  carryOn(previous: Zone, { change, deviceFor }: Succession): void {
    const outputs = this.outputs.map(({ device, channel }, own) => {
      const index = previous.outputs.findIndex((was) => deviceFor(was.device) === device && was.channel === channel);
      if (index < 0 || change.isFresh(device.name)) return this.state.outputs[own];
      const { taken, failures } = previous.state.outputs[index];
      return { taken: taken && !change.needsProbe(device.name), failures };
    });
    const lastStep = (this.description.stepwise?.steps.length ?? 1) - 1;
    this.state = { ...previous.state, outputs, step: Math.min(previous.state.step, lastStep) };
  }

  decide(periodSeconds: number): void {
    const { state, description, leastPercent } = this;
    const { pid, stepwise, failsafe = 100 } = description;
    const names = this.sensorNames;
    const demands = [leastPercent];
    const pidReading = this.highest(names.pid);
    if (pid && pidReading !== null) demands.push(pidDemand(pid, state.pid, pidReading, periodSeconds, leastPercent));
    else state.pid.lastReading = null;
    const stepReading = this.highest(names.stepwise);
    if (stepwise && stepReading !== null) {
      state.step = nextStep(stepwise, state.step, stepReading);
      demands.push(stepwise.steps[state.step][1]);
    }
    const cause = this.failsafeCause(names.fans, [...names.pid, ...names.stepwise]);
    if ((cause === null) !== (state.failsafe === null)) {
      this.log.transition(cause !== null, 'warning', this.name, 'failsafe', cause ?? '');
    }
    state.failsafe = cause;
    if (cause !== null) demands.push(failsafe);
    state.dutyPercent = state.manualPercent ?? clamp(Math.max(...demands), 0, 100);
  }

  /** Writes every time, so that a write that failed, or a chip that was reset, is put right in the next period. */
  *write(): Task {
    for (const [index, { device, channel }] of this.outputs.entries()) {
      const output = this.state.outputs[index];
      if (this.excuseOfDevice(device) === 'absent') {
        this.log.losses.dismiss({ device: device.name, channel });
        Object.assign(output, { taken: false, failures: 0 });
        continue;
      }
      const outcome = yield* attempt(this.writeOne(device, channel, output));
      const wasFailing = output.failures >= FAILED_WRITES_TO_REPORT;
      output.taken = !(outcome instanceof Errno);
      output.failures = output.taken ? 0 : output.failures + 1;
      const isFailing = output.failures >= FAILED_WRITES_TO_REPORT;
      if (isFailing === wasFailing) continue;
      const what = `${device.name}.${channel} unwritable`;
      const trouble = { device: device.name, channel, severity: 'critical', source: this.name, what } as const;
      const hasSiblings = this.outputs.some((other) => other.device === device && other.channel !== channel);
      if (outcome instanceof Errno) this.log.losses.fail(trouble, outcome.code, hasSiblings);
      else this.log.losses.recover(trouble);
    }
  }

  private *writeOne(device: Device, file: string, { taken }: { taken: boolean }): Task {
    const folder = hwmonFolderOf(this.session.kernel, device);
    if (!taken && folder?.entries.has(`${file}_enable`)) yield* writeValue(folder, `${file}_enable`, MANUAL_PWM_MODE);
    yield* writeValue(folder, file, Math.round((this.state.dutyPercent * FULL_PWM) / 100));
  }

  private highest(names: readonly string[]): number | null {
    const values = names.flatMap((name) => this.sensor(name)?.value ?? []);
    return values.length > 0 ? Math.max(...values) : null;
  }

  /** A sensor that is found, not listed, does not exist until its device has come and been looked at. */
  private excuseOf(name: string): Excuse | undefined {
    const sensor = this.sensor(name);
    if (sensor) return sensor.freshness === 'absent' ? 'absent' : undefined;
    const device = this.session.hardware.findDevice(name.slice(0, name.lastIndexOf('.')));
    return device && this.excuseOfDevice(device);
  }

  private failsafeCause(fans: readonly string[], inputs: readonly string[]): string | null {
    for (const name of [...fans, ...inputs]) {
      const sensor = this.sensor(name);
      const excuse = this.excuseOf(name);
      if (excuse === 'absent' && fans.includes(name)) return `${name} is absent`;
      if (excuse) continue;
      if (!sensor || healthOf(sensor) === 'unavailable') return `${name} is unavailable`;
      if (fans.includes(name) && isCritical(sensor)) return `${name} is critical`;
    }
    return null;
  }
}
