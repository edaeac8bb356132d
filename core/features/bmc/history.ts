import { clamp } from '../../base/numbers';
import type { Bmc } from './bmc';

const KEPT_VALUES = 4_000_000;
const LEAST_SAMPLES = 120;
const MOST_SAMPLES = 14_400;

export interface Traces {
  timesNs: number[];
  /** For each name; null where there was no good reading. */
  values: (number | null)[][];
}

/** What a zone's duty is called among the sensors' names, which cannot hold a space. */
export function dutyName(zone: string): string {
  return `${zone} duty`;
}

/** A sensor's reading or a zone's duty; NaN where there is no good one. */
export function plottedValueOf({ sensors, zones }: Bmc, name: string): number {
  const sensor = sensors.get(name);
  if (sensor) return sensor.freshness === 'fresh' ? (sensor.value ?? NaN) : NaN;
  return zones.find((zone) => dutyName(zone.name) === name)?.state.dutyPercent ?? NaN;
}

/** The BMC's newest readings and fan duties, one sample a period, in rings of fixed size. */
export class History {
  private readonly timesNs: Float64Array;
  private readonly rings = new Map<string, Float32Array>();
  private first = 0;
  private end = 0;

  constructor(seriesCount: number) {
    this.timesNs = new Float64Array(clamp(Math.floor(KEPT_VALUES / seriesCount), LEAST_SAMPLES, MOST_SAMPLES));
  }

  get oldestNs(): number | null {
    return this.end > this.first ? this.timeAt(this.first) : null;
  }

  get newestNs(): number | null {
    return this.end > this.first ? this.timeAt(this.end - 1) : null;
  }

  /** A session that has gone back in time writes over what came after. */
  sample({ sensors, zones }: Bmc, nowNs: number): void {
    while (this.end > this.first && this.timeAt(this.end - 1) >= nowNs) this.end--;
    const slot = this.end++ % this.timesNs.length;
    this.first = Math.max(this.first, this.end - this.timesNs.length);
    this.timesNs[slot] = nowNs;
    for (const ring of this.rings.values()) ring[slot] = NaN;
    for (const { name, value, freshness } of sensors.values()) {
      if (value !== null && freshness === 'fresh') this.ring(name)[slot] = value;
    }
    for (const { name, state } of zones) this.ring(dutyName(name))[slot] = state.dutyPercent;
  }

  /** The samples in a span and one on each side. Past `most` points, each pair is a stretch's lowest and highest. */
  traces(names: readonly string[], fromNs: number, toNs: number, most: number): Traces {
    let [start, stop] = [this.first, this.end];
    while (start + 1 < stop && this.timeAt(start + 1) <= fromNs) start++;
    while (stop - 2 > start && this.timeAt(stop - 2) >= toNs) stop--;
    const stride = stop - start <= most ? 2 : Math.ceil((stop - start) / (most / 2));
    const traces: Traces = { timesNs: [], values: names.map(() => []) };
    // Stretches keep their bounds as the span slides, so that the lines do not shimmer.
    for (let from = start; from < stop; from += stride - (from % stride)) {
      const last = Math.min(from + stride - (from % stride), stop) - 1;
      traces.timesNs.push(...(last > from ? [from, last] : [from]).map((index) => this.timeAt(index)));
      names.forEach((name, series) => traces.values[series].push(...this.extremes(name, from, last)));
    }
    return traces;
  }

  private extremes(name: string, from: number, last: number): (number | null)[] {
    const ring = this.rings.get(name);
    const at = (index: number): number => ring?.[index % ring.length] ?? NaN;
    let [low, high] = [from, last];
    if (last - from > 1) {
      for (let index = from; index <= last; index++) {
        if (at(index) < at(low) || Number.isNaN(at(low))) low = index;
        if (at(index) > at(high) || Number.isNaN(at(high))) high = index;
      }
    }
    const picked = last > from ? [Math.min(low, high), Math.max(low, high)] : [from];
    return picked.map((index) => (Number.isNaN(at(index)) ? null : Number(at(index).toPrecision(6))));
  }

  private timeAt(index: number): number {
    return this.timesNs[index % this.timesNs.length];
  }

  private ring(name: string): Float32Array {
    let ring = this.rings.get(name);
    if (!ring) this.rings.set(name, (ring = new Float32Array(this.timesNs.length).fill(NaN)));
    return ring;
  }
}
