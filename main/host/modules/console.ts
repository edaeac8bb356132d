import { z } from 'zod';
import type { CommandResult } from '../../../core/console/command';
import { completeLine } from '../../../core/console/completion';
import { endpoint, type HostModule } from '../module';

/** With the virtual time at which it ended. */
export type TimedResult = CommandResult & { timeNs: number };

const line = z.string().max(65_536);

const interruptionService = (): { count: number } => ({ count: 0 });

export const consoleModule = {
  requests: {
    /** The one way in which a window changes the board. */
    'console.run': endpoint({ lines: z.array(line).max(10_000) }, async (host, { lines }) => {
      const results: TimedResult[] = [];
      const interruptions = host.use(interruptionService);
      const countAtStart = interruptions.count;
      const isInterrupted = (): boolean => interruptions.count > countAtStart;
      for (const each of lines) {
        const { session } = host.live();
        results.push({ ...(await session.execute(each, isInterrupted)), timeNs: session.nowNs });
      }
      return results;
    }),
    /** Cuts short the wait that is under way, and drops the lines that are queued behind it. */
    'console.interrupt': endpoint({}, (host) => void host.use(interruptionService).count++),
    'console.complete': endpoint({ line }, (host, params) => completeLine(host.live().session, params.line)),
  },
} satisfies HostModule;
