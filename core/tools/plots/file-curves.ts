import { bmcFeature } from '../../features/bmc/feature';
import { plottedValueOf } from '../../features/bmc/history';
import type { Pacer, Session } from '../../session/session';
import { InputError } from '../../base/input-error';
import { formatSeconds } from '../../base/time';
import type { Subject } from '../recording/consume';
import { Interpreter } from '../recording/interpreter';
import type { Recording } from '../recording/recording';
import { replay } from '../recording/replay';
import { findSeries } from './catalogue';
import { Sampler } from './sampler';
import { addSample, emptyCurve, joined, type Curve } from './samples';
import { seriesKey, type SeriesName } from './series';
import { WireValues } from './wire';

const MOST_LOOKS = 200_000;
const STEPS_BETWEEN_REPORTS = 64;
/** A replay from the board's start begins after its drivers have bound, which is nothing to remark on. */
const LEAST_REMARKED_NS = 5e9;

export interface CurveOrder {
  names: SeriesName[];
  periodNs: number;
  startNs: number;
  endNs: number;
}

export interface FileCurves {
  /** One for each name, in their order. */
  curves: Curve[];
  /** Where the curves do not show the whole run as it was. */
  remarks: string[];
}

interface Replayed {
  curves: Map<string, Curve>;
  /** Infinity if there was no replay. */
  fromNs: number;
  remarks: string[];
}

/** Told how far in the file's time the work has come. To cancel, it throws. */
type Progress = (timeNs: number) => void;

const at = (timeNs: number): string => `${formatSeconds(timeNs, 3)} s`;

function followSensors(session: Session, names: readonly SeriesName[]): Curve[] {
  const curves = names.filter(({ kind }) => kind === 'sensor').map((name) => emptyCurve({ ...name, unit: '' }));
  const sample = (): void => {
    for (const curve of curves) {
      const value = plottedValueOf(session.use(bmcFeature), curve.series.name);
      if (curve.series.unit === '' && !Number.isNaN(value))
        curve.series = findSeries(session, curve.series) ?? curve.series;
      addSample(curve, session.nowNs, value);
    }
  };
  const listen = (): void => void session.use(bmcFeature).periodListeners.add(sample);
  session.editListeners.add(listen);
  listen();
  return curves;
}

async function replayed(
  subject: Subject,
  recording: Recording,
  order: CurveOrder,
  report: Progress,
): Promise<Replayed> {
  const periodNs = order.periodNs * Math.ceil((order.endNs - order.startNs + 1) / order.periodNs / MOST_LOOKS);
  let started: { session: Session; sampler: Sampler; sensors: Curve[]; fromNs: number } | undefined;
  const onStart = (session: Session): void => {
    const sampler = new Sampler(session);
    sampler.follow(order.names, periodNs);
    started = { session, sampler, sensors: followSensors(session, order.names), fromNs: session.nowNs };
  };
  let steps = 0;
  const pacer: Pacer = {
    isSliceOver: () => ++steps % STEPS_BETWEEN_REPORTS === 0,
    nextSlice: async () => report(started?.session.nowNs ?? order.startNs),
  };
  const remarks: string[] = [];
  try {
    const { session, difference, metDamage } = await replay(subject.equipment, recording, { pacer, onStart });
    started?.sampler.look();
    if (difference)
      remarks.push(
        `From ${at(difference.timeNs)} the models answer otherwise than was recorded; the plots show the models.`,
      );
    if (metDamage) remarks.push(`The recording is damaged at ${at(session.nowNs)}, and the plots end there.`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const remark = 'This recording cannot be run again, so only the registers in its transfers are plotted.';
    return { curves: new Map(), fromNs: Infinity, remarks: [remark] };
  }
  const { sampler, sensors, fromNs } = started as NonNullable<typeof started>;
  if (fromNs - order.startNs > LEAST_REMARKED_NS)
    remarks.push(`Recording began at ${at(fromNs)}. Before that, only the registers in its transfers are known.`);
  const curves = [...sampler.curves.values(), ...sensors];
  return { curves: new Map(curves.map((curve) => [seriesKey(curve.series), curve])), fromNs, remarks };
}

function seenOnWire(subject: Subject, order: CurveOrder, beforeNs: number, report: Progress): Map<string, Curve> {
  const wanted = new Set(order.names.filter(({ kind }) => kind === 'register').map(({ name }) => name));
  const curves = new Map<string, Curve>();
  if (wanted.size === 0) return curves;
  const values = new WireValues((series, timeNs, value) => {
    if (!wanted.has(series.name)) return;
    const curve = curves.get(seriesKey(series)) ?? emptyCurve(series);
    curve.series.doubt ??= series.doubt;
    addSample(curve, timeNs, value);
    curves.set(seriesKey(series), curve);
  });
  const interpreter = new Interpreter(subject.equipment, subject.traffic, subject.knowledge);
  for (const entry of subject.traffic.entries()) {
    if (entry.type === 'transfer') {
      if (entry.transfer.timeNs >= beforeNs) break;
      report(entry.transfer.timeNs);
    }
    values.add(interpreter.take(entry));
  }
  values.finish();
  return curves;
}

/** The whole run of each series: by a replay as far back as that goes, and before that from the transfers. */
export async function curvesOfFile(subject: Subject, order: CurveOrder, report: Progress): Promise<FileCurves> {
  const { recording } = subject.traffic;
  const later: Replayed = recording
    ? await replayed(subject, recording, order, report)
    : { curves: new Map(), fromNs: Infinity, remarks: [] };
  const earlier = seenOnWire(subject, order, later.fromNs, report);
  const curves = order.names.map((name) => {
    const [first, second] = [earlier, later.curves].map((curves) => curves.get(seriesKey(name)));
    if (first && second) return { series: second.series, ...joined(first, second) };
    return first ?? second ?? emptyCurve({ ...name, unit: '' });
  });
  return { curves, remarks: later.remarks };
}
