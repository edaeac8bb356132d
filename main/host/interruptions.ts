import type { Host } from './host';

const interruptionService = (): { count: number } => ({ count: 0 });

/** Cuts short the wait that is under way, and drops the lines that are queued behind it. */
export function interrupt(host: Host): void {
  host.use(interruptionService).count++;
}

/** Gives the test of whether the user has interrupted since now. */
export function watchInterruptions(host: Host): () => boolean {
  const interruptions = host.use(interruptionService);
  const countAtStart = interruptions.count;
  return () => interruptions.count > countAtStart;
}
