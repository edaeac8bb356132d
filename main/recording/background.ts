import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { appPath } from '../app-root';
import { Refusal } from '../backend/failure';
import type { Backend } from '../backend/backend';
import type { Job, JobResults } from './jobs';
import { PROGRESS_STEPS, Slot, type WorkerAnswer, type WorkerOrder } from './worker-protocol';

/** Runs one job at a time in a worker, and names the scratch files that jobs need. */
export class Background {
  private running: { label: string; isExport: boolean; slots: Int32Array; answered: Promise<unknown> } | undefined;

  constructor(private readonly backend: Backend) {}

  get exportLabel(): string | undefined {
    return this.running?.isExport ? this.running.label : undefined;
  }

  get progress(): { label: string; share: number } | null {
    const { running } = this;
    return running
      ? { label: running.label, share: Atomics.load(running.slots, Slot.Progress) / PROGRESS_STEPS }
      : null;
  }

  scratchPath(name: string): string {
    // A folder for each, because a report shows the name of its source.
    return join(this.backend.scratch.newFolder(), name);
  }

  /** Null if it was cancelled. */
  async run<Given extends Job>(label: string, job: Given): Promise<{ result: JobResults[Given['kind']] } | null> {
    if (this.running) throw new Refusal(`${this.running.label} is not finished. Wait for it, or cancel it.`);
    const slots = new Int32Array(new SharedArrayBuffer(Slot.Count * Int32Array.BYTES_PER_ELEMENT));
    const worker = new Worker(appPath('out', 'main', 'recording-worker.cjs'), {
      workerData: { job, slots } satisfies WorkerOrder,
    });
    const answered = once(worker, 'message') as Promise<[WorkerAnswer]>;
    this.running = { label, isExport: job.kind === 'export', slots, answered };
    try {
      const [{ result, failure, isCancelled }] = await this.backend.whileBusy(() => answered);
      if (failure !== undefined) throw new Refusal(failure);
      return isCancelled ? null : { result: result as JobResults[Given['kind']] };
    } finally {
      this.running = undefined;
    }
  }

  cancel(): void {
    if (this.running) Atomics.store(this.running.slots, Slot.Cancel, 1);
  }

  async dispose(): Promise<void> {
    this.cancel();
    await this.running?.answered.catch(() => undefined);
  }
}

export function backgroundService(backend: Backend): Background {
  const background = new Background(backend);
  backend.stakes.add({
    losses: (sequel) =>
      sequel === 'quit' && background.exportLabel ? [{ text: `${background.exportLabel} is cancelled.` }] : [],
  });
  return background;
}
