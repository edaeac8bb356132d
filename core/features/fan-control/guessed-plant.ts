import type { Timer } from '../../base/scheduler';
import { MILLISECOND_NS, SECOND_NS } from '../../base/time';
import type { Input } from '../../hardware/signals';
import type { Session } from '../../session/session';
import type { Plant } from '../plant/plant';
import { Setting, type SettingState } from '../plant/setting';
import { coolingAt, FAN_SECONDS, PART_SECONDS, type Guess, type GuessedFan } from './guess';
import { plainWord } from './names';
import type { Outputs } from './outputs';

const STEP_NS = 200 * MILLISECOND_NS;
const FULL_LOAD_PERCENT = 100;
/** Keeps a level finite, whatever the load. */
const HIGHEST_LEVEL = 1e6;

export interface GuessedPlantState {
  /** The speed of each fan and the temperature of each part, by sensor. */
  levels: [string, number][];
  loads: [string, SettingState][];
}

interface PlantOwner {
  readonly outputs: Outputs;
  /** The same object until what it rests on changes. */
  guess(): Guess;
  dutyOf(zone: string): number;
}

function approach(level: number, target: number, lagSeconds: number): number {
  return target + (level - target) * Math.exp(-STEP_NS / SECOND_NS / lagSeconds);
}

/** Runs a guess: each fan follows its PWM, and each part settles where its zones' airflow leaves it. */
export class GuessedPlant {
  isOn = false;
  private levels = new Map<string, number>();
  private readonly loads = new Map<string, Setting>();
  private readonly driven = new Set<Input>();
  private readonly timer: Timer;
  private lastGuess: Guess | undefined;

  constructor(
    private readonly session: Session,
    private readonly plant: Plant,
    private readonly owner: PlantOwner,
  ) {
    this.timer = session.world.scheduler.timer('guessed plant', () => this.step());
  }

  turnOn(): void {
    if (this.isOn) return;
    this.isOn = true;
    this.step();
  }

  turnOff(): void {
    this.isOn = false;
    this.timer.cancel();
    this.follow({ fans: [], parts: [] });
    this.restore(null);
  }

  /** The share of its usual heat that a sensor's part gives off, in %. */
  loadOf(sensor: string): Setting | undefined {
    return this.loads.get(sensor);
  }

  save(): GuessedPlantState | null {
    const loads = [...this.loads].map(([sensor, { state }]): [string, SettingState] => [sensor, state]);
    return this.isOn ? { levels: [...this.levels], loads } : null;
  }

  restore(saved: GuessedPlantState | null): void {
    this.isOn = saved !== null;
    this.levels = new Map(saved?.levels);
    for (const { name } of this.loads.values()) this.session.signals.own.delete(name);
    this.loads.clear();
    for (const [sensor, state] of saved?.loads ?? []) this.addLoad(sensor).state = state;
  }

  /** Once all else is as it was, it takes hold of the inputs that it had. */
  resume(): void {
    if (this.isOn) this.follow(this.owner.guess());
  }

  private addLoad(sensor: string): Setting {
    const name = `load.${plainWord(sensor)}`;
    const load = new Setting(name, '%', FULL_LOAD_PERCENT, 0, () => undefined);
    this.loads.set(sensor, load);
    this.session.signals.own.set(name, load);
    return load;
  }

  /** Lets go of the inputs that the guess no longer has. */
  private follow(guess: Guess): void {
    if (guess === this.lastGuess) return;
    this.lastGuess = guess;
    const inputs = [...guess.fans.map(({ tach }) => tach), ...guess.parts.map(({ temperature }) => temperature)];
    const names = new Set(inputs.map(({ name }) => name));
    for (const input of this.driven) if (!names.has(input.name)) this.drive(input, undefined);
    this.driven.clear();
    for (const input of inputs) this.driven.add(input);
  }

  private drive(input: Input, value: number | undefined): void {
    if (!this.plant.wiring.yielded.has(input.name)) input.drive(value);
  }

  private move(sensor: string, input: Input, start: number, target: number, lagSeconds: number): number {
    const level = approach(this.levels.get(sensor) ?? start, Math.min(target, HIGHEST_LEVEL), lagSeconds);
    this.levels.set(sensor, level);
    this.drive(input, level);
    return level;
  }

  /** Gives the share of its full airflow that the fan now makes. One that the user has stopped makes none. */
  private spin({ sensor, zone, tach, output, minRpm, maxRpm }: GuessedFan): number {
    const percent = (output && this.owner.outputs.pinOf(output))?.() ?? this.owner.dutyOf(zone);
    const rpm = minRpm + ((maxRpm - minRpm) * percent) / 100;
    this.move(sensor, tach, rpm, rpm, FAN_SECONDS);
    return Math.min(tach.read() / maxRpm, 1);
  }

  private step(): void {
    this.timer.armAt(this.session.nowNs + STEP_NS);
    const guess = this.owner.guess();
    this.follow(guess);
    const airflows = guess.fans.map((fan) => this.spin(fan));
    const ambientCelsius = this.plant.ambient.read();
    for (const { sensor, zones, temperature, riseKelvin } of guess.parts) {
      const own = airflows.filter((_airflow, index) => zones.includes(guess.fans[index].zone));
      const shares = own.length > 0 ? own : zones.map((zone) => this.owner.dutyOf(zone) / 100);
      const cooling = coolingAt(shares.reduce((sum, share) => sum + share, 0) / shares.length);
      const load = riseKelvin > 0 ? (this.loads.get(sensor) ?? this.addLoad(sensor)).read() / FULL_LOAD_PERCENT : 0;
      this.move(
        sensor,
        temperature,
        Math.max(temperature.read(), ambientCelsius),
        ambientCelsius + (load * riseKelvin) / cooling,
        PART_SECONDS / cooling,
      );
    }
  }
}
