import type { Rail } from './rail';
import { ordersOf } from './sequencing';

/** Why a page delivers nothing. `fault` is null where a command has restarted it, or an old recording does not say. */
export type OffCause =
  | { kind: 'latched-off' | 'held-off' | 'retry-delay'; fault: string | null }
  | { kind: 'enable'; level: 'low' | 'high' }
  | { kind: 'operation' | 'low-input' | 'sequence' };

/** Null while it is on, or on its way there with nothing to wait for. */
export function offCauseOf(rail: Rail): OffCause | null {
  const { phase, dueNs, trippedBy } = rail.state;
  if (phase === 'latched-off' || phase === 'held-off' || phase === 'retry-delay')
    return { kind: phase, fault: trippedBy ?? null };
  if (phase === 'start-delay' && dueNs === null) return { kind: 'sequence' };
  if (phase !== 'off') return null;
  const { offByOperation, offByPin } = ordersOf(rail);
  if (offByOperation) return { kind: 'operation' };
  return offByPin ? { kind: 'enable', level: rail.pins.enable() ? 'high' : 'low' } : { kind: 'low-input' };
}
