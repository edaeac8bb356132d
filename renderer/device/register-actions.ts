import type { CommandResult } from '../../core/session/console/command';
import { toolOf } from '../../core/tools/views/paged-lines';
import { request } from '../backend/link';
import { useLogFilters } from '../log/store';
import { showMenu, type Point } from '../stores/context-menu';
import { useConsole } from '../stores/console';
import { useNotices } from '../stores/notices';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';

/** One page of a device. `page` is null on a chip that has only one. */
export interface PageTarget {
  device: string;
  page: number | null;
}

export interface RegisterTarget extends PageTarget {
  name: string;
  address: number;
}

/** With values it writes, and without any it reads, or sends a bare command. `name` may be `REGISTER.FIELD`. */
export function runReg({ device, page }: PageTarget, name: string, ...values: string[]): Promise<CommandResult> {
  return useConsole().run('reg', device, name, ...values, ...(page === null ? [] : ['--page', page]));
}

export async function showRegisterMenu(at: Point, target: RegisterTarget, field?: string): Promise<void> {
  const { device, name, address, page } = target;
  const { read, write } = await request('device.registerCommands', { device, address, page: page ?? 0 });
  const { copy } = useNotices();
  const isIsa = toolOf(read ?? write ?? '').startsWith('isa');
  const plotted = field === undefined ? name : `${name}.${field}`;
  const series = `${device}.${page ? `page${page}.` : ''}${plotted}`;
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
      { label: 'Read over the bus', enabled: read !== null && useStatus().isLive, run: () => runReg(target, name) },
      { label: 'Show its transfers', run: () => useLogFilters().showDevice(device, name) },
      { label: `Plot ${plotted}`, enabled: read !== null, run: () => useWorkspace().showPlot(series, 'register') },
    ],
  );
}
