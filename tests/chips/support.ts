import { expect } from 'vitest';
import type { Rig } from '../support/rig';

/** Writes each file in turn, and expects every write to be taken. */
export function configure(chip: Rig, settings: Record<string, number>) {
  for (const [file, value] of Object.entries(settings)) expect(chip.write(file, value), file).toBeNull();
  return chip;
}

export function filesLike(chip: Rig, pattern: RegExp) {
  return Object.keys(chip.modes())
    .filter((file) => pattern.test(file))
    .sort();
}

/** `in2`, for the channel whose label is `vout1`. */
export function stemOf(chip: Rig, label: string) {
  return filesLike(chip, /_label$/)
    .find((file) => chip.cat(file) === label)!
    .replace('_label', '');
}
