import type { Device } from '../../../hardware/device';
import { Withheld } from '../../../hardware/real-part';
import type { RegisterValue } from '../../../session/console/register-access';
import { quoteWord } from '../../../session/console/words';
import { Errno } from '../../../base/errno';
import { attempt, type Task } from '../../../base/task';
import type { Bench } from '../bridge/bench';
import type { ChipPort } from '../chip/chip-port';
import { saveBackup } from './clone';
import { modelValues, tableOf } from '../model/model';
import { differenceOf, planWrites, refuseToSkip, valuesAfter, type Step } from '../model/plan';
import { readValues, slotsOn, withRealChip } from '../bridge/real-chip';
import {
  READ_BACK_TOLERANCE,
  isSame,
  isSteady,
  lookupIn,
  showValue,
  slotsOf,
  textOf,
  type Values,
} from '../chip/registers';
import { consequenceOf } from '../safety/consent';
import { readOnlyRefusal } from '../safety/gate';
import { OutOfBounds } from '../safety/output-guard';
import { PageView } from '../safety/page-view';
import type { Delivered, Difference } from '../stored/state';

const PART_NAMES = ['MFR_ID', 'MFR_MODEL', 'IC_DEVICE_ID'];

/** What a real chip is to be given. */
export interface Goal {
  /** The settings, among whatever their formats hang on. */
  values: Values;
  /** Those to write; all, if undefined. */
  keys: readonly string[] | undefined;
  /** What the chip must answer to be taken for the right one. */
  identity: Values;
  isRestoring: boolean;
}

function pick(values: Values, keys: readonly string[]): Values {
  return Object.fromEntries(keys.filter((key) => key in values).map((key) => [key, values[key]]));
}

function identityKeys(device: Device): string[] {
  return slotsOf(tableOf(device)).flatMap(({ key, register }) => (register.identity ? [key] : []));
}

/** The user's edits to a model. The chip must name itself as the one that was cloned did, or else as the model does. */
export function editsGoal(bench: Bench, model: Device): Goal {
  const edits = bench.edits.of(model);
  const values = modelValues(model);
  const cloned = bench.state.clones.get(model.name);
  const identity = cloned ? pick(cloned, [...identityKeys(model), ...PART_NAMES]) : pick(values, identityKeys(model));
  return { values: { ...values, ...edits }, keys: Object.keys(edits), identity, isRestoring: false };
}

/** A backup goes back only to the very chip that it came from; a clone, to any such part. */
export function fileGoal(device: Device, values: Values, changed: readonly string[] | undefined): Goal {
  const names = [...identityKeys(device), ...PART_NAMES, ...(changed ? ['MFR_SERIAL'] : [])];
  const identity = pick(
    values,
    names.filter((key) => !changed?.includes(key)),
  );
  return { values, keys: changed, identity, isRestoring: changed !== undefined };
}

/** The writes that would bring one real chip to a goal. */
class Delivery {
  real: Values = {};
  steps: Step[] = [];
  /** In a preview, the steps that the output bound would stop. */
  private readonly refusals = new Map<Step, OutOfBounds>();

  constructor(
    private readonly bench: Bench,
    private readonly device: Device,
    private readonly port: ChipPort,
    private readonly goal: Goal,
    private readonly purpose: 'preview' | 'write',
  ) {}

  get differences(): Difference[] {
    const after = valuesAfter(this.real, this.steps);
    return this.steps.map((step) => ({
      ...differenceOf(this.port.definition, step, this.real, after),
      ...(this.refusals.has(step) && { refusal: this.refusals.get(step)?.reason }),
    }));
  }

  /** Reads the chip, and writes nothing. */
  *plan(): Task {
    const { port, goal } = this;
    this.real = yield* readValues(port, isSteady);
    const slots = yield* slotsOn(port);
    for (const slot of slots.filter(({ key }) => key in goal.identity)) {
      if (String(this.real[slot.key]) === String(goal.identity[slot.key])) continue;
      const { key, real, other } = differenceOf(port.definition, slot, this.real, goal.identity);
      throw new Withheld('ENODEV', `the real ${this.device.name} is another chip: its ${key} is ${real}, not ${other}`);
    }
    const missing = goal.keys?.find((key) => !slots.some((slot) => slot.key === key));
    if (missing) refuseToSkip(missing, 'it has no such page, or WRITE_PROTECT 0x80 locks PAGE');
    const chosen = slots.filter(({ key }) => goal.keys?.includes(key) ?? true);
    this.steps = planWrites(port.definition, chosen, goal.values, this.real, refuseToSkip);
  }

  /** The whole plan is held against the bounds first, so that it does not stop half done. */
  *checkOutputs(): Task {
    if (this.port.definition.framing.kind !== 'pmbus') return;
    for (const page of new Set(this.steps.map((step) => step.page)))
      yield* this.port.onPage(page, this.checkPage(page));
  }

  reasonsToAsk(): string[] {
    const { name } = this.device;
    const reasons = this.differences.flatMap(({ key, real, other }, index) => {
      const { effect } = this.steps[index].register;
      const consequence = effect && effect !== 'navigation' && consequenceOf({ effect });
      return consequence ? [`${key} of the real ${name}, from ${real} to ${other}, ${consequence}`] : [];
    });
    const isNameless = Object.keys(this.goal.identity).length === 0;
    if (!isNameless) return reasons;
    const names = PART_NAMES.flatMap((key) =>
      typeof this.real[key] === 'object' ? [textOf(this.real[key]) ?? '?'] : [],
    );
    const clue = names.length > 0 ? `it calls itself "${names.join(' ')}"` : 'it has no ID register';
    return [`the identity of the real ${name} cannot be checked: ${clue}`, ...reasons];
  }

  /** Gives what the chip then holds, and notes that in `noted` even where it is wrong. */
  *write(step: Step, noted: { held?: string }): Task<string> {
    const { register, page, from, to } = step;
    yield* this.port.access.write(register, to);
    const held = yield* this.port.access.read(register);
    const lookup = lookupIn(this.port.definition, valuesAfter(this.real, this.steps), page);
    const [wanted, got] = [to, held].map((value: RegisterValue) =>
      typeof value === 'number' ? (register.decode?.(value, lookup)?.value ?? NaN) : NaN,
    );
    const isRounded = !isSame(register, held, from) && Math.abs(got - wanted) <= Math.abs(wanted) * READ_BACK_TOLERANCE;
    const shown = (noted.held = showValue(register, held, lookup));
    if (isSame(register, held, to) || isRounded) return shown;
    throw new Errno(
      'EIO',
      `it reads back as ${shown}, not ${showValue(register, to, lookup)}; is the chip write-protected?`,
    );
  }

  private *checkPage(page: number): Task {
    const guard = this.bench.outputGuard(this.device, this.port);
    let view = new PageView(this.port, page);
    for (const step of this.steps) {
      const { register, to } = step;
      if (step.page !== page || typeof to !== 'number') continue;
      const next = yield* attempt(guard.after(view, register, to, this.goal.isRestoring));
      if (next instanceof PageView) view = next;
      else if (next instanceof OutOfBounds && this.purpose === 'preview') this.refusals.set(step, next);
      else throw next;
    }
  }
}

export function preview(bench: Bench, device: Device, goal: Goal): Task<Difference[]> {
  return withRealChip(bench, device, function* (port) {
    const delivery = new Delivery(bench, device, port, goal, 'preview');
    yield* delivery.plan();
    if (!bench.isFirstEdition) yield* delivery.checkOutputs();
    return delivery.differences;
  });
}

/** Writes what differs, after all the checks and a backup, and stops at the first write that does not hold. */
export function deliver(bench: Bench, device: Device, goal: Goal, print: (text: string) => void): Task {
  return withRealChip(bench, device, function* (port) {
    const { arming } = bench.partOf(device);
    if (arming === 'read-only') throw readOnlyRefusal(device);
    const delivery = new Delivery(bench, device, port, goal, 'write');
    yield* delivery.plan();
    const writes: Delivered['writes'] = delivery.differences.map((each) => ({ ...each, outcome: 'unwritten' }));
    const delivered: Delivered = { kind: 'delivered', device: device.name, isRestoring: goal.isRestoring, writes };
    if (writes.length === 0) {
      bench.state.report = delivered;
      return print('nothing to write\n');
    }
    yield* delivery.checkOutputs();
    const reasons = delivery.reasonsToAsk();
    if (reasons.length > 0 && arming !== 'unasked' && !bench.consent.isGivenFor(device.name))
      throw bench.consent.ask(device.name, reasons, '--yes');
    const path = yield* saveBackup(
      bench,
      device,
      delivery.real,
      delivery.steps.map(({ key }) => key),
    );
    const { backups } = bench.state;
    if (!goal.isRestoring) backups.set(device.name, [...(backups.get(device.name) ?? []), path]);
    print(`old values saved to ${path}\n`);
    for (const [index, step] of delivery.steps.entries()) {
      bench.isRestoring = goal.isRestoring;
      const held = yield* attempt(port.onPage(step.page, delivery.write(step, writes[index])));
      bench.isRestoring = false;
      writes[index].outcome = held instanceof Errno ? 'failed' : 'held';
      // After each write, since a write to the chip withdraws the report that was there.
      bench.state.report = delivered;
      if (held instanceof Errno) {
        delivered.failure = `Stopped at ${step.key}: ${held.message}`;
        const mend = `"bench restore ${quoteWord(device.name)} ${quoteWord(path)}" puts the old values back`;
        throw new Errno(held.code, `stopped at ${step.key}: ${held.message}\n${mend}`);
      }
      print(`${step.key} = ${held}, read back\n`);
      bench.log('warning', `wrote ${step.key} = ${held}`, device.name);
    }
  });
}
