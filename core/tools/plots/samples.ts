import type { Series } from './series';

export const MOST_SAMPLES = 32_768;
/** Thinning leaves this many of the newest as they are. */
export const WHOLE_SAMPLES = MOST_SAMPLES / 4;
/** Its lowest, its highest, a gap and its last. */
const SAMPLES_PER_STRETCH = 4;

/** In rising order of time. NaN is a gap. */
export interface Samples {
  timesNs: number[];
  values: number[];
}

export interface Curve extends Samples {
  series: Series;
}

export function emptyCurve(series: Series): Curve {
  return { series, timesNs: [], values: [] };
}

/** About `most` samples at most, which keep every peak and gap. */
export function thinned({ timesNs, values }: Samples, most: number): Samples {
  if (timesNs.length <= most) return { timesNs, values };
  const spanNs = timesNs[timesNs.length - 1] - timesNs[0];
  // A power of two, so that stretches keep their bounds as a plot slides, and its lines do not shimmer.
  const stretchNs = 2 ** Math.ceil(Math.log2((spanNs * SAMPLES_PER_STRETCH) / most));
  const kept = new Set([0]);
  for (let first = 0, end = 0; first < timesNs.length; first = end) {
    const stretch = Math.floor(timesNs[first] / stretchNs);
    let [low, high, gap] = [first, first, -1];
    for (; end < timesNs.length && Math.floor(timesNs[end] / stretchNs) === stretch; end++) {
      if (Number.isNaN(values[end])) gap = end;
      if (values[end] < values[low] || Number.isNaN(values[low])) low = end;
      if (values[end] > values[high] || Number.isNaN(values[high])) high = end;
    }
    for (const index of [low, high, gap, end - 1].sort((a, b) => a - b)) if (index >= 0) kept.add(index);
  }
  return { timesNs: [...kept].map((index) => timesNs[index]), values: [...kept].map((index) => values[index]) };
}

export function sliced({ timesNs, values }: Samples, start: number, end?: number): Samples {
  return { timesNs: timesNs.slice(start, end), values: values.slice(start, end) };
}

export function joined(earlier: Samples, later: Samples): Samples {
  return { timesNs: earlier.timesNs.concat(later.timesNs), values: earlier.values.concat(later.values) };
}

/** Those in a span, and one on each side, so that a line reaches the plot's edges. */
export function around(samples: Samples, fromNs: number, toNs: number): Samples {
  const start = samples.timesNs.findLastIndex((timeNs) => timeNs <= fromNs);
  const last = samples.timesNs.findIndex((timeNs) => timeNs >= toNs);
  return sliced(samples, Math.max(start, 0), last < 0 ? undefined : last + 1);
}

/** One for the newest's own time takes its place, and one for an earlier time is dropped. */
export function addSample(samples: Samples, timeNs: number, value: number): void {
  const last = samples.timesNs.length - 1;
  if (last >= 0 && timeNs <= samples.timesNs[last]) {
    if (timeNs === samples.timesNs[last]) samples.values[last] = value;
    return;
  }
  if (last + 1 >= MOST_SAMPLES) {
    const older = thinned(sliced(samples, 0, -WHOLE_SAMPLES), MOST_SAMPLES / 2);
    Object.assign(samples, joined(older, sliced(samples, -WHOLE_SAMPLES)));
  }
  samples.timesNs.push(timeNs);
  samples.values.push(value);
}
