import { Errno } from '../../base/errno';
import { attempt, type Task } from '../../base/task';
import { SECOND_NS } from '../../base/time';
import type { Knob } from './knobs';
import type { Meter } from './meters';
import type { Stopwatch } from './stopwatch';
import { missesIn, type Table } from './table';

/** What a sweep and a log share. */
export interface Run {
  table: Table;
  meters: readonly Meter[];
  watch: Stopwatch;
  /** It ends at the first row that misses a limit. */
  stopsAtMiss: boolean;
}

/** Gives whether to go on. */
function* addRow({ table, meters, stopsAtMiss }: Run, first: number): Task<boolean> {
  const row = [first];
  for (const meter of meters) row.push(yield* meter.read());
  table.rows.push(row);
  return !stopsAtMiss || missesIn(table, row).length === 0;
}

function* takeSteps(run: Run, knob: Knob, settings: readonly number[], waitNs: number): Task {
  for (const setting of settings) {
    yield* run.watch.stopIfInterrupted();
    const value = yield* knob.set(setting);
    yield* run.watch.wait(waitNs);
    if (!(yield* addRow(run, value))) return;
  }
}

/** However the steps end, the old value goes back. That it did not is the graver failure, and comes first. */
export function* runSweep(run: Run, knob: Knob, settings: readonly number[], waitNs: number): Task {
  let failure: Errno | void;
  let unrestored: Errno | void;
  try {
    failure = yield* attempt(takeSteps(run, knob, settings, waitNs));
  } finally {
    unrestored = yield* attempt(knob.restore(run.watch));
  }
  const where = `at step ${run.table.rows.length + 1} of ${settings.length}`;
  const stop = failure && `stopped ${where}: ${failure.message}`;
  if (unrestored) throw new Errno(unrestored.code, [unrestored.message, stop].filter(Boolean).join('\n'));
  if (failure) throw new Errno(failure.code, `${stop}\n${knob.column.name} has its old value again`);
}

/** Samples are due at whole periods from the start. Those that the bus is too slow for are left out, and counted. */
export function* runLog(run: Run, periodNs: number, isCounted: boolean): Task<number> {
  const { table, watch } = run;
  let skipped = 0;
  yield* watch.start();
  for (let slot = 0; (isCounted ? table.rows.length : slot) < table.plannedRows; slot++) {
    const nowNs = yield* watch.waitUntil(slot * periodNs);
    const lateSlots = Math.floor(nowNs / periodNs) - slot;
    slot += lateSlots;
    skipped += lateSlots;
    if (!(yield* addRow(run, nowNs / SECOND_NS))) break;
  }
  return skipped;
}
