import { headingOf } from '../../features/sweep/table';
import { textCell } from '../../base/csv';
import { formatSeconds } from '../../base/time';
import type { Curve } from './samples';
import type { Series } from './series';

const NANOSECOND_DECIMALS = 9;
const VALUE_DIGITS = 10;

/** Where two kinds share a name, each says which it is. */
function headingsOf(all: readonly Series[]): string[] {
  return all.map(({ kind, name, unit }) => {
    const isShared = all.some((other) => other.name === name && other.kind !== kind);
    return textCell(headingOf({ name: isShared ? `${name} ${kind}` : name, unit }));
  });
}

/** A column for each curve, and a line for each time at which any has a value. The first line has the headings. */
export function* csvLines(curves: readonly Curve[], fromNs: number, toNs: number): Generator<string> {
  yield `${['time (s)', ...headingsOf(curves.map(({ series }) => series))].join()}\r\n`;
  const next = curves.map(() => 0);
  for (;;) {
    const timeNs = Math.min(...curves.map(({ timesNs }, column) => timesNs[next[column]] ?? Infinity));
    if (timeNs === Infinity || timeNs > toNs) return;
    const row = curves.map(({ timesNs, values }, column) =>
      timesNs[next[column]] === timeNs ? values[next[column]++] : NaN,
    );
    if (timeNs < fromNs || !row.some(Number.isFinite)) continue;
    const cells = row.map((value) => (Number.isFinite(value) ? Number(value.toPrecision(VALUE_DIGITS)) : ''));
    yield `${formatSeconds(timeNs, NANOSECOND_DECIMALS)},${cells.join()}\r\n`;
  }
}
