import type { SavedHistory } from '../../core/features/timing/history';
import type { Ambiguity } from '../../core/tools/captures/capture';
import { Explainer, assumesPmbus, explain } from '../../core/tools/explain/explainer';
import type { Explanation } from '../../core/tools/explain/explanation';
import { passesOf } from '../../core/tools/export';
import type { ExportName } from '../../core/tools/export/formats';
import { Survey } from '../../core/tools/export/survey';
import { curvesOfFile, type CurveOrder, type FileCurves } from '../../core/tools/plots/file-curves';
import type { Series } from '../../core/tools/plots/series';
import { WireCatalogue } from '../../core/tools/plots/wire';
import { consume, type Subject } from '../../core/tools/recording/consume';
import type { Selection } from '../../core/tools/recording/selection';
import { HistoryReader } from '../../core/tools/recording/signals';
import type { Snapshot, Traffic } from '../../core/tools/recording/traffic';
import { programEquipment } from '../files/equipment';
import { InputError } from '../../core/base/input-error';
import { exportToFile } from './export-file';
import { InputFile } from './input-file';
import { PageWriter, type LogPage } from './log-pages';
import { openTraffic, type TrafficOptions } from './open-traffic';

/** The long work on a file. It is plain data both ways, since the app does it in a worker. */

export interface JobInput {
  path: string;
  options: TrafficOptions;
  snapshot?: Snapshot;
}

export type Job = JobInput &
  (
    | { kind: 'index'; pagesPath: string }
    | { kind: 'explain' }
    | { kind: 'plot'; order: CurveOrder }
    | { kind: 'export'; format: ExportName; output: string; selection: Selection }
  );

export interface FileIndex extends Pick<Traffic, 'kind' | 'title' | 'timed' | 'hasLinuxBuses' | 'choices'> {
  transferCount: number;
  startNs: number;
  endNs: number;
  devices: string[];
  pages: LogPage[];
  checkpoints: { offset: number; timeNs: number }[];
  explanation: Explanation;
  signals: SavedHistory;
  /** What its transfers have to plot. */
  series: Series[];
  ambiguities: Ambiguity[];
  warnings: string[];
}

export interface JobResults {
  index: FileIndex;
  explain: Explanation;
  plot: FileCurves;
  export: void;
}

async function buildIndex(subject: Subject, pagesPath: string): Promise<FileIndex> {
  const { kind, title, timed, hasLinuxBuses, choices, remarks } = subject.traffic;
  const survey = new Survey({});
  const explainer = new Explainer(subject, {});
  const signals = new HistoryReader(subject);
  const plottable = new WireCatalogue();
  const checkpoints: FileIndex['checkpoints'] = [];
  let endNs = -Infinity;
  let writer!: PageWriter;
  try {
    await consume(subject, (interpreter) => {
      writer = new PageWriter(pagesPath, interpreter);
      return {
        add(item) {
          writer.add(item);
          survey.add(item);
          explainer.add(item);
          signals.add(item);
          plottable.add(item);
          if ('timeNs' in item) endNs = Math.max(endNs, item.timeNs);
          if (item.type === 'checkpoint' && 'offset' in item)
            checkpoints.push({ offset: item.offset as number, timeNs: item.timeNs });
        },
        finish: () => plottable.finish(),
      };
    });
  } finally {
    (writer as PageWriter | undefined)?.close();
  }
  const explanation = assumesPmbus(subject) ? await explain(subject) : explainer.conclude();
  const lastNs = Math.max(endNs, survey.endNs, survey.transfers > 0 ? -Infinity : 0);
  return {
    ...{ kind, title, timed, hasLinuxBuses, choices, checkpoints, explanation },
    transferCount: writer.count,
    startNs: Math.min(survey.startNs, checkpoints[0]?.timeNs ?? lastNs),
    endNs: lastNs,
    devices: [...survey.devices.keys()],
    pages: writer.pages,
    signals: signals.history.save(),
    series: plottable.series,
    ambiguities: remarks.ambiguities,
    warnings: remarks.warnings,
  };
}

function passesOfJob(job: Job, subject: Subject): number {
  if (job.kind === 'export') return passesOf(subject, job.format);
  return job.kind === 'index' && assumesPmbus(subject) ? 2 : 1;
}

/** `onProgress` is given a share from 0 to 1, and throws to cancel. */
export async function runJob(job: Job, onProgress: (share: number) => void): Promise<JobResults[Job['kind']]> {
  const file = new InputFile(job.path);
  try {
    // A capture is looked through once as it is opened, which counts as a tenth.
    let shareAt = (position: number): number => position / file.size / 10;
    let reached = 0;
    file.readListeners.add((position) => onProgress((reached = Math.max(reached, shareAt(position)))));
    const { options } = job;
    const subject = {
      traffic: { ...openTraffic(file, options), snapshot: job.snapshot },
      equipment: programEquipment(),
      knowledge: options,
      selection: job.kind === 'export' ? job.selection : {},
    };
    if (job.kind === 'plot') {
      // A replay reads the file in the middle of a transfer, where it must not be cancelled.
      file.readListeners.clear();
      const { startNs, endNs } = job.order;
      const report = (timeNs: number): void =>
        onProgress((reached = Math.max(reached, (timeNs - startNs) / (endNs - startNs + 1))));
      return await curvesOfFile(subject, job.order, report);
    }
    const passes = passesOfJob(job, subject);
    const opening = reached;
    let [pass, previous] = [0, 0];
    shareAt = (position) => {
      if (previous === file.size && position < previous) pass = Math.min(pass + 1, passes - 1);
      previous = position;
      return opening + ((1 - opening) * (pass + position / file.size)) / passes;
    };
    if (job.kind === 'index') return await buildIndex(subject, job.pagesPath);
    if (job.kind === 'explain') return await explain(subject);
    return await exportToFile(subject, job.format, job.output, (reason) => {
      throw new InputError(job.output, `not written, since ${reason}`);
    });
  } finally {
    file.close();
  }
}
