/** Reads `rails`, `gpis` and `spare-pins` under `fitted`: a sequencer's configuration, in words. */
import { z } from 'zod';
import { fittedOf } from '../../hardware/properties';
import type { Fitting } from '../pmbus/layout';
import { InputError } from '../../base/input-error';
import { didYouMean } from '../../base/suggest';
import {
  decodeTimeMs,
  encodeTime,
  GLITCH_STEP_MS,
  LONGEST_TIME_MS,
  PinMode,
  ResponseBit,
  RETRY_FOR_EVER,
  UNUSED_PIN,
  type Dependencies,
  type Gpi,
  type Order,
  type PinSetup,
  type Responses,
} from './configuration';
import type { Variant } from './variants';

export interface RailProgram {
  volts: number | undefined;
  order: Order;
  responses: Responses;
  onDelayMs: number;
  offDelayMs: number;
  goodWithinMs: number;
}

export interface Program {
  /** By page. */
  rails: RailProgram[];
  gpis: Gpi[];
  /** The pins that the board uses, and the level of each while nothing drives it. */
  pins: Record<string, number>;
}

export const PROGRAM_KEYS = ['rails', 'gpis', 'spare-pins'];

const ACTIONS = {
  'carry-on': 0,
  'shut-down': ResponseBit.SHUTS_DOWN,
  'soft-stop': ResponseBit.SHUTS_DOWN | ResponseBit.STOPS_SOFTLY,
};
const LONGEST_GLITCH_MS = 102;

const nameOf = (what: string): z.ZodString => z.string(`takes the name of ${what}`);
const names = z
  .union([z.string().transform((name) => [name]), z.array(z.string())], 'takes a name or a list of names')
  .default([]);
const flag = z.boolean('takes true or false').default(false);
const active = z.enum(['high', 'low'], 'is high or low').default('high');
const timeoutAction = z.enum(['wait', 'go-on'], 'is wait or go-on').default('wait');

function timeUpTo(mostMs: number): z.ZodDefault<z.ZodNumber> {
  return z.number(`takes a number of milliseconds from 0 to ${mostMs}`).min(0).max(mostMs).default(0);
}

function exactTime(mostMs: number, nearestMs: (timeMs: number) => number): z.ZodType<number> {
  return timeUpTo(mostMs).superRefine((timeMs, context) => {
    const heldMs = Number(nearestMs(timeMs).toFixed(1));
    if (heldMs !== timeMs) context.addIssue(`is a time that the chip cannot hold; the nearest is ${heldMs}`);
  });
}

const delay = timeUpTo(LONGEST_TIME_MS);
const byteTime = exactTime(LONGEST_TIME_MS, (timeMs) => decodeTimeMs(encodeTime(timeMs)));
const retriesRule = `takes a whole number from 0 to ${RETRY_FOR_EVER - 1}, or forever`;

const railSchema = z.strictObject(
  {
    volts: z.number('takes a number of volts above 0').positive().optional(),
    enable: nameOf('a pin').optional(),
    active,
    'open-drain': flag,
    'on-after': names,
    'on-delay-ms': delay,
    'on-timeout-ms': byteTime,
    'after-on-timeout': timeoutAction,
    'good-within-ms': delay,
    'off-after': names,
    'off-delay-ms': delay,
    'off-timeout-ms': byteTime,
    'after-off-timeout': timeoutAction,
    fault: z.enum(['carry-on', 'shut-down', 'soft-stop'], 'is carry-on, shut-down or soft-stop').default('shut-down'),
    'glitch-ms': exactTime(LONGEST_GLITCH_MS, (timeMs) => Math.round(timeMs / GLITCH_STEP_MS) * GLITCH_STEP_MS),
    retries: z
      .union([z.int(retriesRule).min(0).lt(RETRY_FOR_EVER), z.literal('forever')], retriesRule)
      .transform((count) => (count === 'forever' ? RETRY_FOR_EVER : count))
      .default(0),
    'retry-ms': byteTime,
    'takes-down': names,
  },
  'takes a mapping, such as { volts: 1.8 }',
);

const gpiSchema = z.strictObject(
  { pin: nameOf('a pin'), active, fault: flag },
  'takes a mapping, such as { pin: gpio1 }',
);

const programSchema = z.object({
  rails: z.record(z.string(), railSchema, "takes a mapping from each rail's name to its settings"),
  gpis: z.record(z.string(), gpiSchema, "takes a mapping from each input's name to its settings").default({}),
  'spare-pins': names,
});

type Written = z.output<typeof programSchema>;
type WrittenRail = z.output<typeof railSchema>;

function describeIssue(issue: z.core.$ZodIssue): string {
  const path = issue.path.join('.');
  if (issue.code !== 'unrecognized_keys') return `${path} ${issue.message}`;
  const known = Object.keys((issue.path[0] === 'rails' ? railSchema : gpiSchema).shape);
  return `${path} has no setting ${issue.keys[0]}${didYouMean(issue.keys[0], known)}`;
}

function responsesOf(rail: WrittenRail): Responses {
  const response = rail.fault === 'carry-on' ? 0 : ACTIONS[rail.fault] | rail.retries;
  const filtered = response | (rail['glitch-ms'] > 0 ? ResponseBit.FILTERS_GLITCH : 0);
  return { byFault: [filtered, filtered, response], retryMs: rail['retry-ms'], glitchMs: rail['glitch-ms'] };
}

class ProgramReader {
  private readonly pins: Program['pins'] = {};
  private readonly railNames: string[];
  private readonly gpiNames: string[];

  constructor(
    private readonly written: Written,
    private readonly variant: Variant,
    private readonly place: string,
  ) {
    this.railNames = Object.keys(written.rails);
    this.gpiNames = Object.keys(written.gpis);
  }

  read(mostRails: number): Program {
    const { written, railNames, gpiNames, variant } = this;
    if (railNames.length === 0 || railNames.length > mostRails) this.refuse(`rails takes from 1 to ${mostRails} rails`);
    if (gpiNames.length > variant.gpis) this.refuse(`gpis takes at most ${variant.gpis} inputs`);
    for (const name of [...railNames, ...gpiNames]) {
      // Names that are numbers would lose their order, which gives each its page.
      if (/^\d+$/.test(name)) this.refuse(`${name} cannot name a rail or an input; put a letter in it`);
      if (railNames.includes(name) && gpiNames.includes(name)) this.refuse(`${name} names both a rail and an input`);
    }
    const gpis = Object.entries(written.gpis).map(([name, { pin, active, fault }]) => ({
      ...this.usePin(pin, `gpis.${name}.pin`, PinMode.INPUT, active === 'high'),
      isFault: fault,
    }));
    const rails = Object.entries(written.rails).map(([name, rail]) => this.railOf(rail, `rails.${name}`));
    for (const pin of written['spare-pins']) this.usePin(pin, 'spare-pins', PinMode.UNUSED, true);
    for (const side of ['on', 'off'] as const) this.refuseCircles(side);
    return { rails, gpis, pins: this.pins };
  }

  private railOf(rail: WrittenRail, path: string): RailProgram {
    const mode = rail['open-drain'] ? PinMode.OPEN_DRAIN : PinMode.PUSH_PULL;
    const isActiveHigh = rail.active === 'high';
    this.checkNames(rail['takes-down'], this.railNames, `${path}.takes-down`);
    return {
      volts: rail.volts,
      order: {
        enable: rail.enable === undefined ? UNUSED_PIN : this.usePin(rail.enable, `${path}.enable`, mode, isActiveHigh),
        on: this.dependenciesOf(rail, 'on', path),
        off: this.dependenciesOf(rail, 'off', path),
        slaves: maskOf(rail['takes-down'], this.railNames),
      },
      responses: responsesOf(rail),
      onDelayMs: rail['on-delay-ms'],
      offDelayMs: rail['off-delay-ms'],
      goodWithinMs: rail['good-within-ms'],
    };
  }

  private dependenciesOf(rail: WrittenRail, side: 'on' | 'off', path: string): Dependencies {
    const awaited = rail[`${side}-after`];
    this.checkNames(awaited, [...this.railNames, ...this.gpiNames], `${path}.${side}-after`);
    return {
      rails: maskOf(awaited, this.railNames),
      gpis: maskOf(awaited, this.gpiNames),
      timeoutMs: rail[`${side}-timeout-ms`],
      goesOnAfterTimeout: rail[`after-${side}-timeout`] === 'go-on',
    };
  }

  private usePin(written: string, path: string, mode: number, isActiveHigh: boolean): PinSetup {
    const name = written.toLowerCase();
    const id = this.variant.pins.indexOf(name);
    if (id < 0) this.refuse(`${path}: the chip has no pin ${written}${didYouMean(name, this.variant.pins)}`);
    if (name in this.pins) this.refuse(`${path}: pin ${name} is already in use`);
    // An input rests at its active level, an open drain has a pull-up, and any other enable rests inactive.
    this.pins[name] = Number(mode === PinMode.OPEN_DRAIN || (mode === PinMode.INPUT) === isActiveHigh);
    return { id, mode, isActiveHigh };
  }

  private checkNames(used: readonly string[], known: string[], path: string): void {
    const unknown = used.find((name) => !known.includes(name));
    if (unknown === undefined) return;
    this.refuse(`${path} names ${unknown}, which is not one of ${known.join(', ')}`);
  }

  /** A rail that goes on after a timeout breaks a circle. */
  private refuseCircles(side: 'on' | 'off'): void {
    const cleared = new Set(this.gpiNames);
    const visit = (name: string, path: string[]): void => {
      if (cleared.has(name)) return;
      if (path.includes(name)) {
        const circle = [...path.slice(path.indexOf(name)), name].join(', which waits for ');
        this.refuse(`${side}-after goes in a circle, so these never turn ${side}: ${circle}`);
      }
      const rail = this.written.rails[name];
      const givesUp = rail[`${side}-timeout-ms`] > 0 && rail[`after-${side}-timeout`] === 'go-on';
      if (!givesUp) for (const awaited of rail[`${side}-after`]) visit(awaited, [...path, name]);
      cleared.add(name);
    };
    for (const name of this.railNames) visit(name, []);
  }

  private refuse(reason: string): never {
    throw new InputError(this.place, `fitted: ${reason}`);
  }
}

function maskOf(used: readonly string[], all: readonly string[]): number {
  return all.reduce((mask, name, index) => mask + (used.includes(name) ? 2 ** index : 0), 0);
}

/** Undefined if the board does not program the chip. */
export function programOf(fitting: Fitting, variant: Variant, mostRails: number): Program | undefined {
  const { values } = fittedOf(fitting);
  if (PROGRAM_KEYS.every((key) => values[key] === undefined)) return undefined;
  const { data, error } = programSchema.safeParse(values);
  if (error) throw new InputError(fitting.place, `fitted: ${describeIssue(error.issues[0])}`);
  return new ProgramReader(data, variant, fitting.place).read(mostRails);
}
