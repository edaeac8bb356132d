import { z } from 'zod';
import type { CommandResult } from '../../../core/console/command';
import { completeLine } from '../../../core/console/completion';
import { interrupt, watchInterruptions } from '../interruptions';
import { endpoint, type HostModule } from '../module';

/** With the virtual time at which it ended. */
export type TimedResult = CommandResult & { timeNs: number };

const line = z.string().max(65_536);

export const consoleModule = {
  requests: {
    /** The one way in which a window changes the board. */
    'console.run': endpoint({ lines: z.array(line).max(10_000) }, async (host, { lines }) => {
      const results: TimedResult[] = [];
      const isInterrupted = watchInterruptions(host);
      for (const each of lines) {
        const { session } = host.live();
        results.push({ ...(await session.execute(each, isInterrupted)), timeNs: session.nowNs });
      }
      return results;
    }),
    'console.interrupt': endpoint({}, interrupt),
    'console.complete': endpoint({ line }, (host, params) => completeLine(host.live().session, params.line)),
  },
} satisfies HostModule;
