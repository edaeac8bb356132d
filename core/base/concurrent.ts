import type { Scheduler } from './scheduler';
import type { Task } from './task';

/**
 * Runs the tasks at the same virtual time, each as a job with a copy of the running job's origin, and waits for all.
 * It then throws the failure of the first in the list that failed.
 */
export function* concurrently(scheduler: Scheduler, tasks: readonly Task[]): Task {
  let unfinished = tasks.length;
  let wakeCaller: () => void;
  function* counted(task: Task): Task {
    try {
      yield* task;
    } finally {
      if (--unfinished === 0) wakeCaller();
    }
  }
  const { kind, text } = scheduler.origin;
  const jobs = tasks.map((task) => scheduler.start(counted(task), { kind, text }));
  if (jobs.length > 0) yield { enqueue: (wake): void => void (wakeCaller = wake) };
  for (const job of jobs) job.result();
}
