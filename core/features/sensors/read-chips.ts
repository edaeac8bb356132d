import { concurrently } from '../../base/concurrent';
import { Edition } from '../../base/edition';
import type { Task } from '../../base/task';
import type { RootBus } from '../../hardware/root-bus';
import type { Session } from '../../session/session';
import type { ConfiguredChip } from './configured-chip';

/**
 * lm-sensors reads one chip after another. All else on the board runs on meanwhile, so simulating that takes time as the
 * square of the chips.
 */
const MOST_CHIPS_IN_TURN = 64;

type Warn = (line: string) => void;

/** What `read` gives for each chip. The results and the warnings are in the chips' order, however they were read. */
export function* readChips<T>(
  { kernel, world }: Session,
  chips: readonly ConfiguredChip[],
  warn: Warn,
  read: (chip: ConfiguredChip, warn: Warn) => Task<T>,
): Task<T[]> {
  const results: T[] = [];
  if (chips.length <= MOST_CHIPS_IN_TURN || world.edition < Edition.OverlappedSensors) {
    for (const chip of chips) results.push(yield* read(chip, warn));
    return results;
  }
  const indexesByBus = new Map<RootBus | undefined, number[]>();
  chips.forEach(({ detected }, index) => {
    const bus = kernel.adapters.get(detected.name.busNumber ?? -1)?.segment.root;
    if (!indexesByBus.get(bus)?.push(index)) indexesByBus.set(bus, [index]);
  });
  const warnings = chips.map((): string[] => []);
  function* readInTurn(indexes: readonly number[]): Task {
    for (const index of indexes) results[index] = yield* read(chips[index], (line) => warnings[index].push(line));
  }
  yield* concurrently(world.scheduler, [...indexesByBus.values()].map(readInTurn));
  for (const line of warnings.flat()) warn(line);
  return results;
}
