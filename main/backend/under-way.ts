import type { Backend } from './backend';

/** A command that takes long enough to be noticed. All else that would change the board waits behind it. */
export interface UnderWay {
  line: string;
  /** How far a wait has got; null for a command whose length is not known. */
  percent: number | null;
}

const NOTICED_MS = 300;

class CommandWatch {
  private running: { line: string; startMs: number; startNs: number; waitsNs: number | undefined } | undefined;

  constructor(private readonly backend: Backend) {
    const followed = new WeakSet<object>();
    backend.sessionListeners.add((previous) => {
      const { session, ownSession } = backend;
      if (session !== previous) this.running = undefined;
      if (!ownSession || followed.has(ownSession)) return;
      followed.add(ownSession);
      ownSession.commandListeners.add(({ text: line, traits: { waitsNs } }) => {
        if (ownSession === backend.session)
          this.running = { line, startMs: performance.now(), startNs: ownSession.nowNs, waitsNs };
      });
      ownSession.resultListeners.add(() => {
        if (ownSession === backend.session) this.running = undefined;
      });
    });
  }

  get shown(): UnderWay | null {
    const { session } = this.backend;
    if (!session || !this.running || performance.now() - this.running.startMs < NOTICED_MS) return null;
    const { line, startNs, waitsNs } = this.running;
    return { line, percent: waitsNs ? Math.floor((100 * (session.nowNs - startNs)) / waitsNs) : null };
  }
}

export const commandWatch = (backend: Backend): CommandWatch => new CommandWatch(backend);
