import type { CommandResult } from '../../core/console/command';
import { useConsole } from '../stores/console';

/** One page of a device. `page` is null on a chip that has only one. */
export interface RailTarget {
  device: string;
  page: number | null;
}

/** The margins leave the chip acting on faults. */
export const OPERATIONS = { on: '0x80', off: '0x00', low: '0x98', high: '0xa8' };

/** Writes a PMBus command, or sends a bare one. */
export function send({ device, page }: RailTarget, command: string, ...value: string[]): Promise<CommandResult> {
  return useConsole().run('reg', device, command, ...value, ...(page === null ? [] : ['--page', page]));
}

/** Clearing the faults does not restart a rail that has latched off: it has to be commanded off, then on. */
export async function restart(target: RailTarget): Promise<void> {
  const { error } = await send(target, 'OPERATION', OPERATIONS.off);
  if (!error) await send(target, 'OPERATION', OPERATIONS.on);
}
