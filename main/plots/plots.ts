import { searchFor } from '../../core/base/search';
import { MILLISECOND_NS, SECOND_NS } from '../../core/base/time';
import { csvLines } from '../../core/tools/plots/csv';
import type { Curve } from '../../core/tools/plots/samples';
import { KIND_LABELS, MOST_SERIES, seriesKey, type Series, type SeriesName } from '../../core/tools/plots/series';
import type { Backend } from '../backend/backend';
import { Refusal } from '../backend/failure';
import { writeOutput } from '../files/output-file';
import { viewerService } from '../recording/viewer';
import { FileSource } from './file-source';
import { LiveSource } from './live-source';
import type { Mark, Source, SpanNs } from './source';

const MOST_POINTS = 2000;
const MOST_MARKS = 200;

export interface Settings {
  /** How far back from the newest sample a running board's plots go. */
  spanNs: number;
  /** A stretch that the user has dragged over. The plots stay on it, and stop following the clock. */
  zoomNs: SpanNs | null;
  periodNs: number;
}

export interface Drawing {
  fromNs: number;
  toNs: number;
  curves: Curve[];
  marks: Mark[];
}

/** What is plotted, and its samples. The backend holds both, so that they outlast a reload of the page. */
class Plots {
  settings: Settings = { spanNs: 600 * SECOND_NS, zoomNs: null, periodNs: 100 * MILLISECOND_NS };
  /** Null until the user has chosen. */
  private chosen: SeriesName[] | null = null;
  private board: { count: number; path?: string | null } = { count: -1 };
  private current: LiveSource | FileSource | undefined;
  private followed = '';
  private drawn: { stamp: string; drawing: Readonly<Drawing> } | undefined;
  private found: { catalogue: readonly Series[]; search: string; series: Series[] } | undefined;

  constructor(private readonly backend: Backend) {
    backend.sessionListeners.add(() => this.followSession());
    backend.editListeners.add(() => this.follow());
  }

  /** Undefined while there is nothing with times to plot. */
  get source(): LiveSource | FileSource | undefined {
    const { playback } = this.backend.use(viewerService);
    if (!this.current && !this.backend.ownSession && playback?.index.timed)
      this.current = new FileSource(this.backend, playback);
    return this.current;
  }

  get names(): SeriesName[] {
    return this.chosen ?? this.source?.suggested ?? [];
  }

  /** The same frozen object for as long as it holds, which spares the connection from comparing it. */
  get drawing(): Readonly<Drawing> | null {
    const { source, names } = this;
    if (!source) return null;
    this.follow();
    const span = this.spanOf(source);
    const stamp = JSON.stringify([names, this.settings, source.stampFor(names, span[1] - span[0])]);
    if (stamp !== this.drawn?.stamp) {
      const curves = source.curvesOf(names, span, MOST_POINTS);
      const marks = source.marksIn(span).slice(-MOST_MARKS);
      this.drawn = { stamp, drawing: Object.freeze({ fromNs: span[0], toNs: span[1], curves, marks }) };
    }
    return this.drawn.drawing;
  }

  search(search: string): Series[] {
    const catalogue = this.source?.catalogue ?? [];
    if (this.found?.catalogue !== catalogue || this.found.search !== search) {
      const isFound = searchFor(search);
      const series = catalogue.filter(({ kind, name, unit }) => isFound(`${name} ${unit} ${KIND_LABELS[kind]}`));
      this.found = { catalogue, search, series };
    }
    return this.found.series;
  }

  add(wanted: SeriesName): void {
    const series = this.source?.find(wanted);
    if (!series) throw new Refusal(`${wanted.name} has no number to plot.`);
    if (this.names.some((name) => seriesKey(name) === seriesKey(series))) return;
    if (this.names.length >= MOST_SERIES) throw new Refusal(`At most ${MOST_SERIES} are plotted. Take one off first.`);
    this.choose([...this.names, { kind: series.kind, name: series.name }]);
  }

  remove(unwanted: SeriesName): void {
    this.choose(this.names.filter((name) => seriesKey(name) !== seriesKey(unwanted)));
  }

  choose(names: SeriesName[]): void {
    this.chosen = names;
    this.follow();
  }

  change(settings: Partial<Settings>): void {
    this.settings = { ...this.settings, ...settings };
    this.follow();
  }

  /** Writes every sample that is kept of the stretch on show, and gives the number of rows. */
  async exportCsv(path: string): Promise<number> {
    const { source, names } = this;
    this.follow();
    if (source instanceof FileSource) await source.whenLoaded();
    if (!source || source !== this.source || names.length === 0) throw new Refusal('Nothing is plotted.');
    const span = this.spanOf(source);
    const curves = source.curvesOf(names, span, Infinity);
    let rowCount = -1;
    await writeOutput(path, async (write) => {
      for (const line of csvLines(curves, ...span)) {
        write(line);
        rowCount++;
      }
      if (rowCount === 0) throw new Refusal('The plots have no samples in this stretch, so nothing was written.');
    });
    return rowCount;
  }

  async dispose(): Promise<void> {
    if (this.current instanceof FileSource) await this.current.dispose();
  }

  private spanOf(source: Source): SpanNs {
    const { zoomNs, spanNs } = this.settings;
    const [fromNs, toNs] = source.extentOf(this.names);
    return zoomNs ?? [source instanceof FileSource ? fromNs : Math.max(fromNs, toNs - spanNs), toNs];
  }

  private follow(): void {
    const { names, settings, source } = this;
    const followed = JSON.stringify([names, settings.periodNs]);
    if (followed !== this.followed) source?.follow(names, settings.periodNs);
    this.followed = followed;
  }

  /** Another moment of a file changes nothing. The choice belongs to a board or a file, and the zoom to one run. */
  private followSession(): void {
    const { backend, current } = this;
    const { ownSession, document, counts } = backend;
    const isSameBoard = counts.boardCount === this.board.count;
    if (isSameBoard && !ownSession && current instanceof FileSource) return;
    if (!isSameBoard && (document?.path ?? undefined) !== (this.board.path ?? null)) this.chosen = null;
    this.board = { count: counts.boardCount, path: document?.path };
    void this.dispose();
    this.current = ownSession && new LiveSource(ownSession);
    this.settings = { ...this.settings, zoomNs: null };
    this.followed = '';
    this.drawn = this.found = undefined;
    // A file is gone through only once its plots are looked at.
    if (ownSession) this.follow();
  }
}

export const plotsService = (backend: Backend): Plots => new Plots(backend);
