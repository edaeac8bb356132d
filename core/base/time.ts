export const MICROSECOND_NS = 1_000;
export const MILLISECOND_NS = 1_000_000;
export const SECOND_NS = 1_000_000_000;
export const DAY_MS = 86_400_000;

export interface Clock {
  readonly nowNs: number;
}

const UNIT_NS: Record<string, number> = {
  ns: 1,
  us: MICROSECOND_NS,
  µs: MICROSECOND_NS,
  ms: MILLISECOND_NS,
  '': SECOND_NS,
  s: SECOND_NS,
  m: 60 * SECOND_NS,
  min: 60 * SECOND_NS,
  h: 3600 * SECOND_NS,
  d: 86_400 * SECOND_NS,
};

/** `1:02:03.456`, or `2:03.456`. A plain `2:03` is left out, since it may as well be hours and minutes. */
const CLOCK_TIME = /^(?:(\d+):(?=[0-5]\d:)|(?=\d+:\d+[.,]))(\d+):([0-5]\d)(?:[.,](\d{1,9}))?$/;

function parseClockNs(text: string): number | undefined {
  const match = CLOCK_TIME.exec(text.trim());
  if (!match) return undefined;
  const [, hours = '0', minutes, seconds, fraction = ''] = match;
  const wholeSeconds = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds);
  const timeNs = wholeSeconds * SECOND_NS + Number(fraction.padEnd(9, '0'));
  return Number.isSafeInteger(timeNs) ? timeNs : undefined;
}

/** Reads `1.5`, `20ms`, `10m`, `1h` or the clock's `0:01:30.5`; a bare number is seconds. Undefined for anything else. */
export function parseDurationNs(text: string): number | undefined {
  const match = /^(\d+(?:\.\d*)?|\.\d+)\s*(ns|us|µs|ms|s|min|m|h|d|)$/i.exec(text.trim());
  if (!match) return parseClockNs(text);
  const durationNs = Math.round(Number(match[1]) * UNIT_NS[match[2].toLowerCase()]);
  return Number.isSafeInteger(durationNs) ? durationNs : undefined;
}

/** Seconds with this many decimals, cut off and not rounded. */
export function formatSeconds(timeNs: number, decimals: number = 6): string {
  const size = Math.abs(Math.round(timeNs));
  const fraction = String(size % SECOND_NS)
    .padStart(9, '0')
    .slice(0, decimals);
  return `${timeNs < 0 ? '-' : ''}${Math.floor(size / SECOND_NS)}.${fraction}`;
}

/** A moment, as `1.5` or `20ms`. A capture's times can be negative. */
export function parseSignedNs(text: string): number | undefined {
  const sizeNs = parseDurationNs(text.replace(/^-/, ''));
  return sizeNs !== undefined && text.startsWith('-') ? -sizeNs : sizeNs;
}
