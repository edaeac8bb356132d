import { listed } from '../../../base/text';
import type { Device } from '../../../hardware/device';
import { MOST_PAGES } from '../../../chips/pmbus/codes';
import type { Task } from '../../../base/task';
import type { Bench } from '../bridge/bench';
import { survey, withRealChip, type Survey } from '../bridge/real-chip';
import { isGeneric } from '../chip/chip-port';
import { slotsOf, type Values } from '../chip/registers';
import { modelValues, tableOf } from '../model/model';
import { agrees, differenceOf } from '../model/plan';
import type { Difference } from '../stored/state';

const NAMED_KEYS = 8;

export interface Comparison {
  differences: Difference[];
  leftOut: string[];
}

function declaredKeys(device: Device): Set<string> {
  return new Set(slotsOf({ registers: tableOf(device).registers, pages: MOST_PAGES }).map(({ key }) => key));
}

/** A model's values and, for the commands that it lacks, those of the chip that it was cloned from. */
export function comparedValues({ state }: Bench, model: Device): Values {
  const declared = declaredKeys(model);
  const beyond = Object.entries(state.clones.get(model.name) ?? {}).filter(([key]) => !declared.has(key));
  return { ...Object.fromEntries(beyond), ...modelValues(model) };
}

function leftOutOf(device: Device, { slots, isWhole }: Survey, other: Values, unmatched: readonly string[]): string[] {
  const table = tableOf(device);
  const isPmbus = table.framing.kind === 'pmbus';
  const reached = new Set(slots.map(({ key }) => key));
  const unreached = Object.keys(other).filter((key) => !reached.has(key));
  const unreadable = table.registers.filter(({ access, writableBits }) =>
    access === 'read-to-clear' ? writableBits !== undefined : access === 'write-only' && !isPmbus,
  );
  return [
    'readings and status',
    unreadable.length > 0 &&
      `${listed(
        unreadable.map(({ name }) => name),
        NAMED_KEYS,
      )}, which cannot be read without effect`,
    unmatched.length > 0 && `${listed(unmatched, NAMED_KEYS)}, which only the real chip has`,
    unreached.length > 0 && `${listed(unreached, NAMED_KEYS)}, which the real chip did not offer`,
    !isWhole && `any command that the table of a ${table.name} lacks, as the chip has no QUERY to list them`,
    !isPmbus && `any register that the table of a ${table.name} lacks`,
    isPmbus && !isGeneric(table) && `any page past page ${(table.pages ?? 1) - 1}`,
  ].filter((phrase) => phrase !== false);
}

export function* compare(bench: Bench, device: Device, other: Values): Task<Comparison> {
  const table = tableOf(device);
  const found = yield* withRealChip(bench, device, (port) => survey(bench, port));
  const { values: real, slots } = found;
  const declared = declaredKeys(device);
  const unmatched = slots.map(({ key }) => key).filter((key) => !declared.has(key) && key in real && !(key in other));
  const differences = slots
    .filter(({ key }) => !unmatched.includes(key))
    .filter((slot) =>
      slot.key in real && slot.key in other ? !agrees(table, slot, real, other) : slot.key in real || slot.key in other,
    )
    .map((slot) => differenceOf(table, slot, real, other));
  return { differences, leftOut: leftOutOf(device, found, other, unmatched) };
}
