import { bmcFeature } from '../../core/features/bmc/feature';
import { suggestedSeries } from '../../core/features/bmc/view';
import type { Session } from '../../core/session/session';
import { catalogueOf, findSeries, firstReadings, SUGGESTED_SERIES } from '../../core/tools/plots/catalogue';
import { around, emptyCurve, thinned, type Curve } from '../../core/tools/plots/samples';
import { seriesKey, type Series, type SeriesName } from '../../core/tools/plots/series';
import type { Backend } from '../backend/backend';
import { describeFailure } from '../backend/failure';
import { Background } from '../recording/background';
import type { Playback } from '../recording/playback';
import type { Mark, Source, SpanNs } from './source';

const SEVERITIES = { fault: 'critical', warning: 'warning', info: 'info', note: 'info' } as const;

/** The whole run in a recording or a timed capture. A worker goes through the file for the series that it is asked for. */
export class FileSource implements Source {
  remarks: string[] = [];
  /** Its own, so that a long replay holds up no export. */
  private readonly background: Background;
  private readonly curves = new Map<string, Curve>();
  private wanted: readonly SeriesName[] = [];
  private periodNs = 0;
  private work: Promise<void> | undefined;
  private isLoading = false;
  private loadCount = 0;
  private board: { session?: Session; suggested: SeriesName[]; catalogue?: Series[] } | undefined;

  constructor(
    private readonly backend: Backend,
    readonly playback: Playback,
  ) {
    this.background = new Background(backend);
  }

  /** How far the worker has come, from 0 to 1. Null while it rests. */
  get progress(): number | null {
    return this.isLoading ? (this.background.progress?.share ?? 0) : null;
  }

  /** Those of the first moment that is shown, so that the plots stay as the timeline moves. */
  get suggested(): SeriesName[] {
    const { session } = this.backend;
    const { index, recording, problem } = this.playback;
    if (this.board || (recording && !session && problem === null)) return this.board?.suggested ?? [];
    const bmc = session?.use(bmcFeature);
    const sensors = (bmc?.running ? suggestedSeries(bmc) : []).map((name) => ({ kind: 'sensor', name }) as const);
    const readings = session
      ? firstReadings(session)
      : index.series.slice(0, SUGGESTED_SERIES).filter(({ unit }) => unit !== '');
    const suggested = (sensors.length > 0 ? sensors : readings).map(({ kind, name }) => ({ kind, name }));
    return (this.board = { suggested }).suggested;
  }

  /** What the board has at the moment that is shown, or with no board, what the transfers hold. */
  get catalogue(): readonly Series[] {
    const { session } = this.backend;
    if (!session) return this.playback.index.series;
    if (this.board?.session !== session)
      this.board = { suggested: this.suggested, session, catalogue: catalogueOf(session) };
    return this.board.catalogue ?? [];
  }

  stampFor(): unknown {
    return this.loadCount;
  }

  extentOf(): SpanNs {
    return [this.playback.index.startNs, this.playback.index.endNs];
  }

  find(wanted: SeriesName): Series | undefined {
    const { session } = this.backend;
    if (session) return findSeries(session, wanted);
    return this.playback.index.series.find((series) => seriesKey(series) === seriesKey(wanted));
  }

  follow(names: readonly SeriesName[], periodNs: number): void {
    const keys = periodNs === this.periodNs ? names.map(seriesKey) : [];
    for (const key of this.curves.keys()) if (!keys.includes(key)) this.curves.delete(key);
    [this.wanted, this.periodNs] = [names, periodNs];
    this.loadCount++;
    // One pass for all that is missing is quicker than one after another.
    this.background.cancel();
    if (!this.isLoading) this.work = this.load();
  }

  async whenLoaded(): Promise<void> {
    await this.work;
  }

  curvesOf(names: readonly SeriesName[], span: SpanNs, most: number): Curve[] {
    return names.map((name) => {
      const curve = this.curves.get(seriesKey(name)) ?? emptyCurve(this.find(name) ?? { ...name, unit: '' });
      return { series: curve.series, ...thinned(around(curve, ...span), most) };
    });
  }

  marksIn([fromNs, toNs]: SpanNs): Mark[] {
    return this.playback.index.explanation.timeline
      .filter(({ timeNs }) => timeNs >= fromNs && timeNs <= toNs)
      .map(({ timeNs, kind, device, text }) => ({
        timeNs,
        severity: SEVERITIES[kind],
        text: device === '' ? text : `${device}: ${text}`,
      }));
  }

  async dispose(): Promise<void> {
    this.wanted = [];
    await this.background.dispose();
  }

  private get missing(): SeriesName[] {
    return this.wanted.filter((name) => !this.curves.has(seriesKey(name)));
  }

  private async load(): Promise<void> {
    const { input, index } = this.playback;
    this.isLoading = true;
    try {
      for (let names = this.missing; names.length > 0; names = this.missing) {
        const { periodNs, loadCount } = this;
        const order = { names, periodNs, startNs: index.startNs, endNs: index.endNs };
        const done = await this.background.run('Plotting', { kind: 'plot', ...input, order });
        if (!done || loadCount !== this.loadCount) continue;
        for (const [place, curve] of done.result.curves.entries()) this.curves.set(seriesKey(names[place]), curve);
        this.remarks = done.result.remarks;
        this.loadCount++;
      }
    } catch (error) {
      this.remarks = [describeFailure(error)];
    } finally {
      this.isLoading = false;
    }
  }
}
