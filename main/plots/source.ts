import type { Curve } from '../../core/tools/plots/samples';
import type { Series, SeriesName } from '../../core/tools/plots/series';

export interface Mark {
  timeNs: number;
  severity: 'info' | 'warning' | 'critical';
  text: string;
}

export type SpanNs = [fromNs: number, toNs: number];

/** Where the plots get their samples: a running board, or an open file. */
export interface Source {
  /** What to plot until the user chooses. */
  readonly suggested: SeriesName[];
  /** All that there is to plot. It is the same array for as long as it holds. */
  readonly catalogue: readonly Series[];
  /** Plain data, which differs whenever a plot of these over a span this long would. */
  stampFor(names: readonly SeriesName[], spanNs: number): unknown;
  /** The time that these series cover. */
  extentOf(names: readonly SeriesName[]): SpanNs;
  /** Undefined for what cannot be plotted. */
  find(name: SeriesName): Series | undefined;
  /** Has these sampled, and no others. */
  follow(names: readonly SeriesName[], periodNs: number): void;
  /** Each curve has about `most` samples at most. */
  curvesOf(names: readonly SeriesName[], span: SpanNs, most: number): Curve[];
  marksIn(span: SpanNs): Mark[];
}
