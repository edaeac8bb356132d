import { Turns } from '../../core/base/turns';
import type { Session } from '../../core/session/session';
import { Refusal } from '../backend/failure';
import type { Backend } from '../backend/backend';
import { removeOwn } from '../files/own-files';
import { backgroundService } from './background';
import { journalsService } from './journals';
import { startRecording, type RecordingInProgress } from './record';

/** The Record button. */
class LiveRecorder {
  /** The recording that was last finished, until it is opened or dismissed. */
  saved: string | null = null;
  private current: { path: string; session: Session; startNs: number; recording: RecordingInProgress } | undefined;
  /** A session takes one recorder at a time. */
  private readonly turns = new Turns();

  constructor(private readonly backend: Backend) {
    backend.stakes.add({
      losses: () => (this.current ? [{ text: `The recording ends. It stays in ${this.current.path}.` }] : []),
      keep: () => {
        this.saved = null;
        return this.stop();
      },
    });
  }

  get status(): { path: string; transferCount: number; elapsedNs: number } | null {
    if (!this.current) return null;
    const { path, session, startNs, recording } = this.current;
    return { path, transferCount: recording.transferCount, elapsedNs: session.nowNs - startNs };
  }

  start(path: string): Promise<void> {
    return this.turns.take(async () => {
      if (this.current) throw new Refusal(`${this.current.path} is being recorded. Stop that first.`);
      const { session } = this.backend.live();
      const recording = await this.record(session, path, true, () => void this.stop());
      this.current = { path, session, startNs: session.nowNs, recording };
      this.saved = null;
    });
  }

  stop(): Promise<void> {
    return this.turns.take(async () => {
      const { current } = this;
      if (!current) return;
      this.current = undefined;
      await current.recording.stop();
      this.saved = current.path;
      this.backend.changed();
    });
  }

  /** Gives `use` a file of the running board: the recording under way, or else a snapshot of what the log still holds. */
  async withSnapshot<T>(use: (path: string, isSnapshot: boolean) => Promise<T>): Promise<T> {
    const scratch = this.backend.use(backgroundService).scratchPath('live.rbrec');
    try {
      const path = await this.turns.take(async () => {
        this.current?.recording.flush();
        if (this.current) return this.current.path;
        await (await this.record(this.backend.live().session, scratch, false, () => {})).stop();
        return scratch;
      });
      return await use(path, path === scratch);
    } finally {
      removeOwn(scratch);
    }
  }

  dispose(): Promise<void> {
    return this.stop();
  }

  /** Commands that began on another board come close to the edited one's state, but only a checkpoint is exact. */
  private record(
    session: Session,
    path: string,
    isExact: boolean,
    onFailure: () => void,
  ): Promise<RecordingInProgress> {
    return startRecording(session, path, {
      earlier: () => (isExact && session.isEdited ? null : this.backend.use(journalsService).commandsOf(session)),
      onFailure: (message) => {
        this.backend.notify('error', message);
        onFailure();
      },
    });
  }
}

export const recorderService = (backend: Backend): LiveRecorder => new LiveRecorder(backend);
