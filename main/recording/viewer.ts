import { basename } from 'node:path';
import type { Explanation } from '../../core/tools/explain/explanation';
import type { ExportName } from '../../core/tools/export/formats';
import type { Selection } from '../../core/tools/recording/selection';
import type { Snapshot } from '../../core/tools/recording/traffic';
import { boardEditor } from '../edit/editor';
import { loadBoard } from '../files/load-board';
import { reserveOutput } from '../files/output-file';
import { removeOwn } from '../files/own-files';
import { Refusal } from '../backend/failure';
import type { Backend } from '../backend/backend';
import type { Successor } from '../backend/ending';
import { flagsOf } from '../options';
import { backgroundService } from './background';
import type { JobInput } from './jobs';
import { journalsService } from './journals';
import { recorderService } from './live-recorder';
import type { TrafficOptions } from './open-traffic';
import { Playback } from './playback';

/** How the user wants a capture read. The board is a path. */
export type Reading = Omit<TrafficOptions, 'board'> & { board?: string };

/** Opens recordings and captures, and exports and explains whatever is on show. */
class Viewer {
  playback: Playback | undefined;
  reading: Reading = {};
  private generation = -1;
  private liveExplanation: Explanation | null = null;

  constructor(private readonly backend: Backend) {
    backend.sessionListeners.add(() => {
      this.liveExplanation = null;
      if (backend.generation !== this.generation) this.dispose();
    });
    backend.stakes.add({
      losses: (_sequel, session) => (session && this.playback?.losses(session)) ?? [],
      keep: ({ sequel, next }) => void (sequel === 'restart' && next && this.playback?.depart(next)),
    });
  }

  get explanation(): Explanation | null {
    return this.shownFile?.index.explanation ?? this.liveExplanation;
  }

  private get shownFile(): Playback | undefined {
    return this.playback?.isLive ? undefined : this.playback;
  }

  opened(): Playback {
    if (!this.playback) throw new Refusal('No recording or capture is open.');
    return this.playback;
  }

  async open(path: string, reading: Reading): Promise<void> {
    const { backend } = this;
    const { title, action } = backend.opening(path);
    if (!(await backend.replace({ sequel: 'other', title, action, prepare: () => this.read(path, reading) }))) return;
    const { playback } = this;
    if (!playback) return;
    const { kind, explanation, endNs } = playback.index;
    await playback.seek(kind === 'recording' ? (explanation.firstFault?.seenNs ?? endNs) : endNs);
  }

  async explainLive(): Promise<void> {
    const { session } = this.backend;
    const done = await this.withInput((input) =>
      this.backend.use(backgroundService).run('Explaining', { kind: 'explain', ...input }),
    );
    if (done && this.backend.session === session) this.liveExplanation = done.result;
  }

  /** False if it was cancelled. */
  async export(format: ExportName, output: string, selection: Selection): Promise<boolean> {
    const label = `Exporting ${basename(output)}`;
    const background = this.backend.use(backgroundService);
    if (format === 'script' && !this.shownFile && !this.backend.use(recorderService).status)
      this.backend.use(journalsService).requireCommandsOf(this.backend.live().session);
    // The worker does not know which files this thread has read.
    const release = reserveOutput(output);
    const done = this.withInput((input) =>
      background.run(label, { kind: 'export', ...input, format, output, selection }),
    );
    return (await done.finally(release)) !== null;
  }

  dispose(): void {
    this.playback?.close();
    this.playback = undefined;
  }

  /** Undefined if it was cancelled. */
  private async read(path: string, reading: Reading): Promise<Successor | undefined> {
    const { backend } = this;
    const background = backend.use(backgroundService);
    const board =
      reading.board === undefined ? undefined : loadBoard(reading.board, { includeFolders: backend.options.include });
    const input = { path, options: { ...reading, board } };
    const pagesPath = background.scratchPath('pages');
    let playback: Playback | undefined;
    try {
      const done = await background.run(`Reading ${basename(path)}`, { kind: 'index', ...input, pagesPath });
      if (!done) return undefined;
      playback = new Playback(backend, input, done.result, pagesPath);
    } finally {
      if (!playback) removeOwn(pagesPath);
    }
    return {
      document: { kind: playback.index.kind, title: basename(path), path },
      adopt: () => void Object.assign(this, { playback, reading, generation: backend.generation }),
      discard: () => playback.close(),
    };
  }

  private withInput<T>(use: (input: JobInput) => Promise<T>): Promise<T> {
    const input = this.shownFile?.input;
    if (input) return use(input);
    return this.backend
      .use(recorderService)
      .withSnapshot((path, isSnapshot) =>
        use({ path, options: {}, snapshot: isSnapshot ? this.snapshot() : undefined }),
      );
  }

  /** The file that gives the running board, with its options. A recording needs only the code of its chips. */
  private snapshot(): Snapshot {
    const { document, options } = this.backend;
    const path = document?.path && !this.backend.uploads.holds(document.path) ? document.path : null;
    const { include, chipModule, bmc } = options;
    if (this.playback) return { boardPath: path, flags: flagsOf({ chipModule }) };
    const { entityManager, pidConfig } = this.backend.use(boardEditor).optionsFor(document?.path ?? '');
    return { boardPath: path, flags: flagsOf({ include, chipModule, entityManager, pidConfig, bmc }) };
  }
}

export const viewerService = (backend: Backend): Viewer => new Viewer(backend);
