import { SECOND_NS } from '../../core/base/time';

export { counted } from '../../core/base/text';

/** `1:02:03.456`. */
export function formatClock(timeNs: number): string {
  const milliseconds = Math.floor(Math.abs(timeNs) / 1e6);
  const minutes = String(Math.floor(milliseconds / 60_000) % 60).padStart(2, '0');
  const seconds = ((milliseconds % 60_000) / 1000).toFixed(3).padStart(6, '0');
  return `${timeNs < 0 ? '-' : ''}${Math.floor(milliseconds / 3_600_000)}:${minutes}:${seconds}`;
}

/** Seconds to the microsecond, as `dmesg` prints them. */
export function formatTimestamp(timeNs: number): string {
  return (timeNs / SECOND_NS).toFixed(6);
}

/** Without the noise in a float's last digits. */
export function formatNumber(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** A reading to about four figures, which do not jump about as it changes. */
export function formatFixed(value: number): string {
  const size = Math.abs(value);
  return value.toFixed(size >= 1000 || size === 0 ? 0 : size >= 20 ? 1 : size >= 2 ? 2 : 3);
}

/** What was typed for a number: without its unit, and with a decimal comma or a typographic minus made plain. */
export function plainNumber(text: string, unit: string = ''): string {
  const suffix = [unit, unit.replace('°', '')].find((each) => each && text.toLowerCase().endsWith(each.toLowerCase()));
  const bare = suffix && !/^0x/i.test(text) ? text.slice(0, -suffix.length) : text;
  // "12,000" may mean either, so it is left for the console to refuse.
  return bare
    .trim()
    .replace('−', '-')
    .replace(/^(-?\d+),(\d{1,2}|\d{4,})$/, '$1.$2');
}
