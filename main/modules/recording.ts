import { resolve } from 'node:path';
import { z } from 'zod';
import type { Moment } from '../../core/tools/explain/explanation';
import { EXPORTS, type ExportName } from '../../core/tools/export/formats';
import { boardEditor } from '../edit/editor';
import { outsideFilesWarning } from '../files/outside-files';
import { backgroundService } from '../recording/background';
import { journalsService } from '../recording/journals';
import { recorderService } from '../recording/live-recorder';
import { isTrafficFile } from '../recording/open-traffic';
import { viewerService } from '../recording/viewer';
import type { Backend } from '../backend/backend';
import { endpoint, nameParam, pathParam, type BackendModule } from '../backend/module';

const MOST_MARKS = 300;
const BY_IMPORTANCE: readonly Moment['kind'][] = ['note', 'fault', 'warning', 'info'];

const reading = z.strictObject({
  board: pathParam.optional(),
  bus: z.int().nonnegative().optional(),
  chips: z.array(nameParam).max(128).readonly().optional(),
  addressBits: z.literal([7, 8]).optional(),
  radix: z.enum(['hex', 'decimal', 'ascii']).optional(),
  sampleRateHz: z.number().positive().optional(),
  channels: nameParam.optional(),
});

const selection = z.strictObject({
  fromNs: z.number().optional(),
  toNs: z.number().optional(),
  devices: z.array(nameParam).max(20_000).optional(),
  signals: z.array(nameParam).max(20_000).optional(),
});

async function record(backend: Backend, path: string): Promise<void> {
  await backend.use(recorderService).start(path);
  const boardPath = backend.document?.path;
  const warning = boardPath && outsideFilesWarning(boardPath, backend.use(boardEditor).filesRead, backend.options);
  if (warning) backend.notify('warning', `${path}: ${warning}`);
}

function marksOf(timeline: readonly Moment[]): Moment[] {
  const ranked = BY_IMPORTANCE.flatMap((kind) => timeline.filter((moment) => moment.kind === kind));
  return ranked.slice(0, MOST_MARKS).sort((a, b) => a.timeNs - b.timeNs);
}

export const recordingModule = {
  setUp(backend) {
    backend.use(backgroundService);
    backend.use(journalsService);
    backend.use(recorderService);
    backend.use(viewerService);
  },
  openers: [
    {
      label: 'Recordings and captures',
      extensions: ['rbrec', 'sr', 'csv', 'txt', 'log'],
      recognises: isTrafficFile,
      open: (backend, path) => backend.use(viewerService).open(path, {}),
    },
  ],
  views: {
    'recording.status': endpoint({}, (backend) => {
      const { status: recorder, saved } = backend.use(recorderService);
      const { playback } = backend.use(viewerService);
      const { positionNs = 0, isLive = false, isSeeking = false, problem = null } = playback ?? {};
      return { recorder, saved, job: backend.use(backgroundService).progress, positionNs, isLive, isSeeking, problem };
    }),
    'recording.file': endpoint({}, (backend) => {
      const { playback, reading } = backend.use(viewerService);
      if (!playback) return null;
      const { pages, checkpoints, explanation, signals, series, ...summary } = playback.index;
      return { ...summary, reading, marks: marksOf(explanation.timeline) };
    }),
    'recording.devices': endpoint({}, (backend) => {
      const { playback } = backend.use(viewerService);
      return playback && !playback.isLive
        ? playback.index.devices
        : (backend.session?.hardware.devices.map(({ name }) => name) ?? []);
    }),
    'recording.explanation': endpoint({}, (backend) => backend.use(viewerService).explanation),
  },
  requests: {
    'recording.start': endpoint({ path: pathParam }, (backend, { path }) => record(backend, resolve(path))),
    'recording.stop': endpoint({}, (backend) => backend.use(recorderService).stop()),
    'recording.dismiss': endpoint({}, (backend) => void (backend.use(recorderService).saved = null)),
    'recording.seek': endpoint({ timeNs: z.number() }, (backend, { timeNs }) =>
      backend.use(viewerService).opened().seek(timeNs),
    ),
    'recording.carryOn': endpoint({}, (backend) => backend.use(viewerService).opened().carryOn(true)),
    'recording.readAs': endpoint({ reading }, (backend, params) => {
      const viewer = backend.use(viewerService);
      return viewer.open(viewer.opened().input.path, params.reading);
    }),
    'recording.explain': endpoint({}, (backend) => backend.use(viewerService).explainLive()),
    'recording.export': endpoint(
      { format: z.enum(Object.keys(EXPORTS) as ExportName[]), path: pathParam, selection },
      (backend, params) => backend.use(viewerService).export(params.format, resolve(params.path), params.selection),
    ),
    'recording.cancel': endpoint({}, (backend) => backend.use(backgroundService).cancel()),
  },
} satisfies BackendModule;
