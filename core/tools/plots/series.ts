import type { Thresholds } from '../../features/bmc/sensor';

/** `inlet.temp1` can be both what the BMC has read and the input itself, so a name needs its kind. */
export const SERIES_KINDS = ['sensor', 'signal', 'register'] as const;
export type SeriesKind = (typeof SERIES_KINDS)[number];

export const KIND_LABELS: Record<SeriesKind, string> = { sensor: 'BMC', signal: 'signal', register: 'register' };

export const MOST_SERIES = 24;

export interface SeriesName {
  kind: SeriesKind;
  name: string;
}

/** Something that can be plotted. */
export interface Series extends SeriesName {
  unit: string;
  thresholds?: Thresholds;
  /** For a register with no number format, which is shown in hex. */
  hexDigits?: number;
  /** Its samples are the values that crossed the wire, and nothing is known of the time between them. */
  isFromWire?: boolean;
  /** A sentence on why its values may not be what they seem. */
  doubt?: string;
}

export function seriesKey({ kind, name }: SeriesName): string {
  return `${kind}:${name}`;
}
