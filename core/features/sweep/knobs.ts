import { isSame, READ_BACK_TOLERANCE, showValue } from '../bench/chip/registers';
import { benchFeature } from '../bench/feature';
import type { Device } from '../../hardware/device';
import { withoutActions, type Register } from '../../hardware/registers';
import type { Input } from '../../hardware/signals';
import type { CommandContext } from '../../session/console/command';
import { atTarget, rawFor, type Target } from '../../session/console/commands/reg';
import { inputArgument, letBoardFollow } from '../../session/console/commands/simulation';
import type { RegisterAccess, RegisterValue } from '../../session/console/register-access';
import { commandLine } from '../../session/console/words';
import type { Session } from '../../session/session';
import { Errno } from '../../base/errno';
import { hex } from '../../base/numbers';
import { attempt, type Task } from '../../base/task';
import { MILLISECOND_NS } from '../../base/time';
import { admitSweep, checkArmed } from './admission';
import { holdsOneNumber, meaningOf, registerColumn, registerNamed } from './meters';
import { resolveStep } from './steps';
import type { Stopwatch } from './stopwatch';
import type { Column } from './table';

/** A busy chip NACKs for a while, above all just after its output has moved. */
const RESTORE_TRIES = 5;
const RESTORE_PAUSE_NS = 20 * MILLISECOND_NS;

/** What a sweep moves. */
export interface Knob {
  column: Column;
  /** Where it is a register of a real chip. */
  realDevice?: Device;
  /** Notes the old value, checks every step and changes nothing. Gives the settings for `set`. */
  plan(steps: readonly string[]): Task<number[]>;
  /** Gives the value that it then has. */
  set(setting: number): Task<number>;
  restore(watch: Stopwatch): Task;
}

function inputKnob(session: Session, input: Input): Knob {
  const wasHeldAt = input.held();
  function* hold(value: number | undefined): Task {
    input.override(value);
    yield* letBoardFollow(session);
  }
  return {
    column: { name: input.name, unit: input.unit },
    *plan(steps) {
      return steps.map((step) => inputArgument(input, resolveStep(step, input.read())));
    },
    *set(value) {
      yield* hold(value);
      return value;
    },
    restore: () => hold(wasHeldAt),
  };
}

/** Why a register could not be given its old value back, or should not be written over and over. */
export function whyNotSwept({ register, field }: Pick<Target, 'register' | 'field'>): string | undefined {
  const fields = field ? [field] : (register.fields ?? []);
  if (register.effect === 'non-volatile') return 'it is non-volatile memory';
  if (register.effect === 'navigation') return 'it selects a page or a channel';
  if (fields.some(({ access }) => access === 'write-once')) return 'it can be written only once';
  const isSetting = field?.access ? field.access === 'read-write' : register.access === 'read-write' && !register.live;
  return isSetting && holdsOneNumber(register) ? undefined : 'it is no setting that can be read and put back';
}

/** Every step asks for the same formats and limits, and a long sweep must not read them thousands of times. */
function readingOnce(access: RegisterAccess): RegisterAccess {
  const known = new Map<Register, RegisterValue | Errno>();
  return {
    *read(register) {
      const value = known.get(register) ?? (yield* attempt(access.read(register)));
      known.set(register, value);
      if (value instanceof Errno) throw value;
      return value;
    },
    write: (register, value) => access.write(register, value),
    onPage: (page, work) => access.onPage(page, work),
  };
}

class RegisterKnob implements Knob {
  readonly column: Column;
  readonly realDevice: Device | undefined;
  private readonly session: Session;
  private oldRaw = 0;

  constructor(
    private readonly context: CommandContext,
    private readonly target: Target,
    name: string,
  ) {
    const reason = whyNotSwept(target);
    if (reason) throw new Errno('EINVAL', `${name} cannot be swept: ${reason}`);
    this.session = context.session;
    this.column = registerColumn(target, name);
    this.realDevice = target.device.real && target.device;
  }

  *plan(steps: readonly string[]): Task<number[]> {
    const { session, target, realDevice } = this;
    if (realDevice) checkArmed(session, realDevice);
    const raws = yield* atTarget(session, target, this.encodeAll(steps));
    if (realDevice) this.context.warn(`old values saved to ${yield* admitSweep(session, target, raws, this.oldRaw)}`);
    return raws;
  }

  set(raw: number): Task<number> {
    return atTarget(this.session, this.target, this.writeAndCheck(raw));
  }

  *restore(watch: Stopwatch): Task {
    const { session, target, oldRaw } = this;
    const { device, register, page } = target;
    let failure: Errno | void = undefined;
    for (let tries = 0; tries < RESTORE_TRIES; tries++) {
      if (failure) yield* watch.pause(RESTORE_PAUSE_NS);
      failure = yield* attempt(atTarget(session, target, this.writeOld()));
      if (!failure) return;
    }
    const { code, message } = failure as Errno;
    const onPage = register.page === 'each' && page > 0 ? ['--page', page] : [];
    const line = commandLine('reg', device.name, register.name, hex(oldRaw, 2 * Number(register.bytes)), ...onPage);
    const text = `${this.column.name} WAS NOT PUT BACK (${message}); "${line}" does that`;
    if (device.real) session.use(benchFeature).log('error', text, device.name);
    throw new Errno(code, text);
  }

  private *read(): Task<number> {
    return Number(yield* this.target.access.read(this.target.register));
  }

  private *encodeAll(steps: readonly string[]): Task<number[]> {
    const target = { ...this.target, access: readingOnce(this.target.access) };
    this.oldRaw = withoutActions(target.register, yield* this.read());
    const oldValue = yield* meaningOf(target, this.oldRaw, this.column);
    const raws: number[] = [];
    for (const step of steps) raws.push(yield* rawFor(target, resolveStep(step, oldValue)));
    return raws;
  }

  /** A chip may round a number to its own resolution. Gives what it holds. */
  private *writeAndCheck(raw: number): Task<number> {
    const { target, column } = this;
    const { register, access, field } = target;
    yield* access.write(register, raw);
    const heldRaw = yield* this.read();
    const held = yield* meaningOf(target, heldRaw, column);
    if (isSame(register, heldRaw, raw)) return held;
    const wanted = yield* meaningOf(target, raw, column);
    const tolerance = (field ?? register).decode ? Math.abs(wanted) * READ_BACK_TOLERANCE : 0;
    if (Math.abs(held - wanted) <= tolerance) return held;
    throw this.mismatch(heldRaw, raw);
  }

  private *writeOld(): Task {
    const { register, access } = this.target;
    const isOld = (raw: number | Errno): boolean => typeof raw === 'number' && isSame(register, raw, this.oldRaw);
    const found = yield* attempt(this.read());
    if (isOld(found)) return;
    const bench = this.session.use(benchFeature);
    bench.isRestoring = true;
    try {
      yield* access.write(register, this.oldRaw);
    } catch (error) {
      // That the chip does not answer says more than what the gate makes of it.
      throw found instanceof Errno ? found : error;
    } finally {
      bench.isRestoring = false;
    }
    const heldRaw = yield* this.read();
    if (!isOld(heldRaw)) throw this.mismatch(heldRaw, this.oldRaw);
  }

  private mismatch(heldRaw: number, wantedRaw: number): Errno {
    const { register } = this.target;
    const [held, wanted] = [heldRaw, wantedRaw].map((raw) => showValue({ ...register, decode: undefined }, raw));
    return new Errno('EIO', `${register.name} reads back as ${held}, not ${wanted}; is the chip write-protected?`);
  }
}

export function knobArgument(context: CommandContext, name: string): Knob {
  const { session } = context;
  const target = registerNamed(session, name);
  return target ? new RegisterKnob(context, target, name) : inputKnob(session, session.signals.findInput(name));
}
