import { toolOf } from '../../core/views/i2c-tools';
import { request } from '../host/link';
import { useLogFilters } from '../log/store';
import { showMenu, type Point } from '../shell/context-menu';
import { useConsole } from '../stores/console';
import { useNotices } from '../stores/notices';
import { useStatus } from '../stores/status';

/** A register of a device. `page` is null on a chip that has only one. */
export interface RegisterTarget {
  device: string;
  name: string;
  address: number;
  page: number | null;
}

/** Runs `reg`: with a value it writes, and without one it reads, or sends a bare command. */
export function accessRegister(
  { device, name, page }: RegisterTarget,
  value: string | string[] = [],
  field?: string,
): Promise<unknown> {
  const words = [device, field === undefined ? name : `${name}.${field}`, ...[value].flat()];
  return useConsole().run('reg', ...words, ...(page === null ? [] : ['--page', page]));
}

export async function showRegisterMenu(at: Point, target: RegisterTarget): Promise<void> {
  const { device, name, address, page } = target;
  const { read, write } = await request('device.registerCommands', { device, address, page: page ?? 0 });
  const { copy } = useNotices();
  const isIsa = (read ?? write)?.startsWith('isa');
  showMenu(
    at,
    [
      {
        label: `Copy as ${toolOf(read ?? (isIsa ? 'isadump' : 'i2cget'))}`,
        enabled: read !== null,
        run: () => copy(read ?? ''),
      },
      {
        label: `Copy as ${toolOf(write ?? (isIsa ? 'isaset' : 'i2cset'))}`,
        enabled: write !== null,
        run: () => copy(write ?? ''),
      },
    ],
    [
      { label: 'Read over the bus', enabled: read !== null && useStatus().isLive, run: () => accessRegister(target) },
      { label: 'Show its transfers', run: () => useLogFilters().showDevice(device, name) },
    ],
  );
}
