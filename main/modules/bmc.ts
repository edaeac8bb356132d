import { z } from 'zod';
import { bmcFeature } from '../../core/features/bmc/feature';
import { bmcStatus, sensorRows } from '../../core/features/bmc/view';
import { FilteredLog } from '../../core/tools/views/log-window';
import { endpoint, nameParam, sessionView, type BackendModule } from '../backend/module';
import { bmcKeeper } from './bmc-keeper';

export const bmcModule = {
  setUp: (backend) => void backend.use(bmcKeeper),
  views: {
    bmc: sessionView({}, (session) => bmcStatus(session.use(bmcFeature))),
    'bmc.sensors': sessionView(
      { search: nameParam, problemsOnly: z.boolean(), from: z.int().min(0), count: z.int().min(0).max(500) },
      (session, { search, problemsOnly, from, count }) => {
        const rows = sensorRows(session.use(bmcFeature), search, problemsOnly);
        return { total: rows.length, from, rows: rows.slice(from, from + count) };
      },
    ),
    'bmc.events': endpoint({ from: z.int().nullable(), count: z.int().min(0).max(500) }, (backend, { from, count }) => {
      const source = backend.session && backend.use(bmcKeeper).eventsOf(backend.session);
      return source ? new FilteredLog(source, undefined).window(from, count, (event) => event) : null;
    }),
  },
} satisfies BackendModule;
