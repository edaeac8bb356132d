import { SECOND_NS } from '../../core/base/time';
import type { Bmc } from '../../core/features/bmc/bmc';
import { describeEvent } from '../../core/features/bmc/events';
import { bmcFeature } from '../../core/features/bmc/feature';
import { History } from '../../core/features/bmc/history';
import { suggestedSeries } from '../../core/features/bmc/view';
import type { Session } from '../../core/session/session';
import { catalogueOf, findSeries, firstReadings, sensorSeries } from '../../core/tools/plots/catalogue';
import { Sampler } from '../../core/tools/plots/sampler';
import { around, emptyCurve, thinned, type Curve } from '../../core/tools/plots/samples';
import { seriesKey, type Series, type SeriesName } from '../../core/tools/plots/series';
import type { Mark, Source, SpanNs } from './source';

/** A guess, for the size of the history, since a BMC may be started later. */
const SERIES_PER_DEVICE = 8;
/** While no value changes, a plot moves on in steps of this share of its width, which is about a pixel. */
const STEPS_PER_SPAN = 600;

/** The samples of a running board. Every sensor of its BMC is kept, and registers and signals once they are chosen. */
export class LiveSource implements Source {
  private readonly history: History;
  private readonly sampler: Sampler;
  private readings: SeriesName[];
  private listed: { stamp: unknown[]; series: Series[] } | undefined;

  constructor(readonly session: Session) {
    this.history = new History(SERIES_PER_DEVICE * session.hardware.devices.length);
    this.sampler = new Sampler(session);
    this.readings = firstReadings(session);
    const sample = (): void => this.history.sample(this.bmc, session.nowNs);
    this.bmc.periodListeners.add(sample);
    session.editListeners.add(() => {
      this.bmc.periodListeners.add(sample);
      this.readings = firstReadings(session);
    });
  }

  get suggested(): SeriesName[] {
    const sensors = this.bmc.running || this.history.newestNs !== null ? suggestedSeries(this.bmc) : [];
    return sensors.length > 0 ? sensors.map((name) => ({ kind: 'sensor', name })) : this.readings;
  }

  get catalogue(): readonly Series[] {
    const { hardware, signals } = this.session;
    const realChips = hardware.devices.filter(({ real }) => real).map(({ name }) => name);
    const stamp = [hardware, hardware.devices.length, signals.own.size, this.bmc.sensors, realChips.join()];
    if (!this.listed?.stamp.every((part, index) => part === stamp[index]))
      this.listed = { stamp, series: catalogueOf(this.session) };
    return this.listed.series;
  }

  private get bmc(): Bmc {
    return this.session.use(bmcFeature);
  }

  stampFor(names: readonly SeriesName[], spanNs: number): unknown {
    const { history, sampler, session, bmc } = this;
    const step = sampler.curves.size > 0 && Math.floor(session.nowNs / Math.min(spanNs / STEPS_PER_SPAN, SECOND_NS));
    const limits = names.map(({ name }) => bmc.sensors.get(name)?.thresholds);
    return [history.newestNs, sampler.changeCount, step, limits, bmc.log.state.events.at(-1)?.timeNs];
  }

  extentOf(names: readonly SeriesName[]): SpanNs {
    const { history, sampler, session } = this;
    const hasSensors = names.some(({ kind }) => kind === 'sensor');
    const firstsNs = [
      hasSensors ? history.oldestNs : null,
      ...[...sampler.curves.values()].map((one) => one.timesNs[0]),
    ];
    const toNs = (sampler.curves.size === 0 && history.newestNs) || session.nowNs;
    return [Math.min(toNs, ...firstsNs.map((timeNs) => timeNs ?? Infinity)), toNs];
  }

  find(name: SeriesName): Series | undefined {
    return findSeries(this.session, name);
  }

  follow(names: readonly SeriesName[], periodNs: number): void {
    this.sampler.follow(names, periodNs);
  }

  curvesOf(names: readonly SeriesName[], span: SpanNs, most: number): Curve[] {
    const sensors = sensorSeries(this.session);
    return names.map(({ kind, name }) => {
      const unknown = { kind, name, unit: '' };
      if (kind !== 'sensor') {
        const curve = this.sampler.curves.get(seriesKey({ kind, name })) ?? emptyCurve(unknown);
        return { series: curve.series, ...thinned(around(curve, ...span), most) };
      }
      const { timesNs, values } = this.history.traces([name], ...span, most / 2);
      const series = sensors.find((sensor) => sensor.name === name) ?? unknown;
      return { series, timesNs, values: values[0].map((value) => value ?? NaN) };
    });
  }

  marksIn([fromNs, toNs]: SpanNs): Mark[] {
    return this.bmc.log.state.events
      .filter(({ timeNs }) => timeNs >= fromNs && timeNs <= toNs)
      .map((event) => ({ timeNs: event.timeNs, severity: event.severity, text: describeEvent(event) }));
  }
}
