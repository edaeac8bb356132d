import { resolve } from 'node:path';
import { z } from 'zod';
import type { Moment } from '../../../core/explain/explanation';
import { EXPORTS, type ExportName } from '../../../core/export/formats';
import { isSameFile } from '../../files/output-file';
import { backgroundService } from '../../recording/background';
import { recorderService } from '../../recording/live-recorder';
import { isTrafficFile } from '../../recording/open-traffic';
import { viewerService } from '../../recording/viewer';
import { Refusal } from '../failure';
import type { Host } from '../host';
import { endpoint, nameParam, pathParam, type HostModule } from '../module';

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
});

/** The path, unless writing to it would destroy a file that is in use. */
function outputPath(host: Host, path: string): string {
  const inUse = [host.document?.path, host.use(recorderService).status?.path];
  if (inUse.some((other) => other && isSameFile(other, path)))
    throw new Refusal(`${path} is open. Choose another name.`);
  return resolve(path);
}

function marksOf(timeline: readonly Moment[]): Moment[] {
  const ranked = BY_IMPORTANCE.flatMap((kind) => timeline.filter((moment) => moment.kind === kind));
  return ranked.slice(0, MOST_MARKS).sort((a, b) => a.timeNs - b.timeNs);
}

export const recordingModule = {
  setUp(host) {
    host.use(recorderService);
    host.use(viewerService);
  },
  openers: [
    {
      label: 'Recordings and captures',
      extensions: ['rbrec', 'sr', 'csv', 'txt', 'log'],
      recognises: isTrafficFile,
      open: (host, path) => host.use(viewerService).open(path, {}),
    },
  ],
  views: {
    'recording.status': endpoint({}, (host) => {
      const { status: recorder, saved } = host.use(recorderService);
      const { playback } = host.use(viewerService);
      const { positionNs = 0, isLive = false, isSeeking = false, problem = null } = playback ?? {};
      return { recorder, saved, job: host.use(backgroundService).progress, positionNs, isLive, isSeeking, problem };
    }),
    'recording.file': endpoint({}, (host) => {
      const { playback, reading } = host.use(viewerService);
      if (!playback) return null;
      const { pages, checkpoints, explanation, ...summary } = playback.index;
      return { ...summary, reading, marks: marksOf(explanation.timeline) };
    }),
    'recording.devices': endpoint({}, (host) => {
      const { playback } = host.use(viewerService);
      return playback && !playback.isLive
        ? playback.index.devices
        : (host.session?.hardware.devices.map(({ name }) => name) ?? []);
    }),
    'recording.explanation': endpoint({}, (host) => host.use(viewerService).explanation),
  },
  requests: {
    'recording.start': endpoint({ path: pathParam }, (host, { path }) =>
      host.use(recorderService).start(outputPath(host, path)),
    ),
    'recording.stop': endpoint({}, (host) => host.use(recorderService).stop()),
    'recording.dismiss': endpoint({}, (host) => void (host.use(recorderService).saved = null)),
    'recording.seek': endpoint({ timeNs: z.number() }, (host, { timeNs }) =>
      host.use(viewerService).opened().seek(timeNs),
    ),
    'recording.carryOn': endpoint({}, (host) => host.use(viewerService).opened().carryOn(true)),
    'recording.readAs': endpoint({ reading }, (host, params) => {
      const viewer = host.use(viewerService);
      return viewer.open(viewer.opened().input.path, params.reading);
    }),
    'recording.explain': endpoint({}, (host) => host.use(viewerService).explainLive()),
    'recording.export': endpoint(
      { format: z.enum(Object.keys(EXPORTS) as ExportName[]), path: pathParam, selection },
      (host, params) => host.use(viewerService).export(params.format, outputPath(host, params.path), params.selection),
    ),
    'recording.cancel': endpoint({}, (host) => host.use(backgroundService).cancel()),
  },
} satisfies HostModule;
