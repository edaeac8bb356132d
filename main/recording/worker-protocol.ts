import type { Job } from './jobs';

/** The worker never returns to its event loop, so progress and cancelling go through shared memory. */
export enum Slot {
  Progress,
  Cancel,
  Count,
}

export const PROGRESS_STEPS = 1000;

export interface WorkerOrder {
  job: Job;
  slots: Int32Array;
}

export interface WorkerAnswer {
  result?: unknown;
  failure?: string;
  isCancelled?: boolean;
}

export class Cancelled extends Error {
  readonly code = 'ECANCELED';
}
