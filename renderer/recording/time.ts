import { plainNumber } from '../components/format';
import { parseSignedNs } from '../../core/base/time';

/** A moment as the user types it. */
export function parseTimeNs(typed: string): number | undefined {
  return parseSignedNs(plainNumber(typed));
}

export function notATime(typed: string): string {
  return `"${typed}" is not a time. Write one as 12.5, 20ms, 10m or 0:00:12.5.`;
}
