import { resolve } from 'node:path';
import { z } from 'zod';
import { MILLISECOND_NS } from '../../core/base/time';
import { pollLines } from '../../core/tools/plots/registers';
import { SERIES_KINDS } from '../../core/tools/plots/series';
import { endpoint, nameParam, pathParam, type BackendModule } from '../backend/module';
import { FileSource } from '../plots/file-source';
import { plotsService } from '../plots/plots';

const seriesName = { kind: z.enum(SERIES_KINDS), name: nameParam };
const settings = {
  spanNs: z.number().positive().optional(),
  zoomNs: z
    .tuple([z.number(), z.number()])
    .refine(([fromNs, toNs]) => fromNs < toNs, 'a stretch must end after it begins')
    .nullable()
    .optional(),
  periodNs: z.int().min(MILLISECOND_NS).optional(),
};

export const plotsModule = {
  setUp: (backend) => void backend.use(plotsService),
  views: {
    plots: endpoint({}, (backend) => {
      const { source, names, settings } = backend.use(plotsService);
      if (!source) return null;
      const isFile = source instanceof FileSource;
      const file = isFile ? { progress: source.progress, remarks: source.remarks } : null;
      return { names, ...settings, file, pollLines: isFile ? [] : pollLines(source.session, names) };
    }),
    'plots.drawing': endpoint({}, (backend) => backend.use(plotsService).drawing),
    'plots.catalogue': endpoint(
      { search: nameParam, from: z.int().min(0), count: z.int().min(0).max(500) },
      (backend, { search, from, count }) => {
        const found = backend.use(plotsService).search(search);
        const rows = found.slice(from, from + count).map(({ kind, name, unit }) => ({ kind, name, unit }));
        return { total: found.length, from, rows };
      },
    ),
  },
  requests: {
    'plots.add': endpoint(seriesName, (backend, name) => backend.use(plotsService).add(name)),
    'plots.remove': endpoint(seriesName, (backend, name) => backend.use(plotsService).remove(name)),
    'plots.clear': endpoint({}, (backend) => backend.use(plotsService).choose([])),
    'plots.change': endpoint(settings, (backend, changes) => backend.use(plotsService).change(changes)),
    'plots.export': endpoint({ path: pathParam }, (backend, { path }) =>
      backend.use(plotsService).exportCsv(resolve(path)),
    ),
  },
} satisfies BackendModule;
