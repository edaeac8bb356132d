import { parseSignedNs } from '../../core/recording/seconds';
import { plainNumber } from '../components/format';

/** A moment as the user types it. */
export function parseTimeNs(typed: string): number | undefined {
  return parseSignedNs(plainNumber(typed));
}
