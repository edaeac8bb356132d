import { z } from 'zod';
import { defineSection, sectionOf } from '../../../board/section';
import type { Subsystem, Succession } from '../../../session/feature';
import type { Session } from '../../../session/session';
import { isSameData } from '../../../base/plain-data';
import type { Timer } from '../../../base/scheduler';
import { placeOf, placed, type Placed } from '../places';
import type { Plant } from '../plant';
import type { Input } from '../../../hardware/signals';
import { signalName } from '../values';
import { readProfile } from './profile';
import { nextJumpNs, nextMoveNs, shapeSchema, valueAt, type Shape, type Wave } from './shapes';

export const wavesSection = defineSection({
  key: 'waves',
  schema: z.record(signalName, shapeSchema).describe('Inputs that follow a waveform, such as `inlet.temp1`.'),
  load: (written, source): Record<string, Placed<{ shape: Shape }>> =>
    Object.fromEntries(
      Object.entries(written).map(([name, shape]) => {
        if (shape.shape !== 'profile') return [name, placed({ shape }, source.at(name))];
        const { fileName, text } = source.at(name, 'file').readText(shape.file);
        const profile = readProfile(fileName, text, shape.column, (doubt) => source.at(name).warn(doubt));
        return [name, placed({ shape: { ...shape, ...profile } }, source.at(name))];
      }),
    ),
  merge: (inherited, own) => ({ ...inherited, ...own }),
  sites: [{ path: ['*'], names: 'pin', isKey: true }],
});

interface Running {
  input: Input;
  wave: Wave;
  timer: Timer;
}

/** Waveforms on inputs. A wave wins over the plant, and `set` wins over a wave. */
export class Waves implements Subsystem {
  readonly running = new Map<string, Running>();
  private readonly declared: { input: Input; shape: Shape }[];

  constructor(
    private readonly session: Session,
    private readonly plant: Plant,
  ) {
    this.declared = Object.entries(sectionOf(session.board, wavesSection) ?? {}).map(([name, entry]) => ({
      input: plant.wiring.findInput(name, placeOf(entry)),
      shape: entry.shape,
    }));
  }

  /** The board file's waves count their time from when the board is ready, as a script does. */
  start(): void {
    for (const { input, shape } of this.declared) this.begin(input, shape);
  }

  begin(input: Input, shape: Shape): void {
    const { nowNs, world } = this.session;
    const seed = shape.shape === 'noise' ? world.random.below(2 ** 32) : 0;
    this.move(this.add(input, { shape, startNs: nowNs, startValue: input.read(), seed }));
  }

  end(input: Input): void {
    const running = this.running.get(input.name);
    if (!running) return;
    running.timer.cancel();
    this.running.delete(input.name);
    this.plant.takeBack(input);
  }

  save(): Record<string, Wave> {
    return Object.fromEntries([...this.running].map(([name, { wave }]) => [name, wave]));
  }

  restore(saved: Record<string, Wave>): void {
    for (const [name, wave] of Object.entries(saved)) this.add(this.plant.signals.findInput(name), wave);
  }

  /** A wave of the board file begins if the edit has brought or changed it, and ends if the edit has taken it out. */
  carryOn(previous: Waves, { inputFor }: Succession): void {
    const before = new Map(previous.declared.map(({ input, shape }) => [inputFor(input)?.name, shape]));
    const edited = this.declared.filter(({ input, shape }) => !isSameData(shape, before.get(input.name)));
    for (const { input, wave } of previous.running.values()) {
      const now = inputFor(input);
      const isOnIt = (declared: { input: Input }): boolean => declared.input.name === now?.name;
      if (!now || edited.some(isOnIt)) continue;
      if (isSameData(wave.shape, before.get(now.name)) && !this.declared.some(isOnIt)) this.plant.takeBack(now);
      else this.move(this.add(now, wave));
    }
    for (const { input, shape } of edited) this.begin(input, shape);
  }

  private add(input: Input, wave: Wave): Running {
    const timer = this.session.world.scheduler.timer(`wave ${input.name}`, () => this.move(running));
    const running: Running = { input, wave, timer };
    this.running.set(input.name, running);
    this.plant.wiring.yielded.add(input.name);
    return running;
  }

  private move({ input, wave, timer }: Running): void {
    const elapsedNs = this.session.nowNs - wave.startNs;
    input.drive(valueAt(wave, elapsedNs));
    input.pin?.device.noteDisturbance(false);
    const stepNs = nextMoveNs(wave.shape, elapsedNs);
    const nextNs = this.plant.wiring.isSampled ? stepNs : nextJumpNs(wave.shape, elapsedNs, stepNs);
    if (nextNs < Infinity) timer.armAt(wave.startNs + nextNs);
  }
}
