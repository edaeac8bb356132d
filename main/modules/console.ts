import { z } from 'zod';
import type { CommandResult } from '../../core/session/console/command';
import { completeLine } from '../../core/session/console/completion';
import { boardChanges } from '../backend/board-changes';
import { endpoint, type BackendModule } from '../backend/module';
import { commandWatch } from '../backend/under-way';
import { journalsService } from '../recording/journals';

/** With the virtual time at which it ended. */
export type TimedResult = CommandResult & { timeNs: number };

const line = z.string().max(65_536);

export const consoleModule = {
  setUp(backend) {
    backend.use(boardChanges);
    backend.use(commandWatch);
  },
  views: {
    'console.underWay': endpoint({}, (backend) => backend.use(commandWatch).shown),
  },
  requests: {
    /**
     * The one way in which a window changes the board. A copied script leaves out the lines that a pane `shows` in
     * place of the console, and has only the last value of a drag, each later step of which `amends` the one before.
     */
    'console.run': endpoint(
      { lines: z.array(line).max(10_000), purpose: z.enum(['shows', 'amends']).optional() },
      async (backend, { lines, purpose }) => {
        const results: TimedResult[] = [];
        const isInterrupted = backend.watchInterruptions();
        for (const each of lines) {
          const { session } = backend.live();
          const result = await session.execute(each, isInterrupted);
          backend.use(journalsService).note(session, result, purpose);
          results.push({ ...result, timeNs: session.nowNs });
        }
        return results;
      },
    ),
    'console.script': endpoint({}, (backend) => backend.use(journalsService).copyOf(backend.live().session)),
    'console.interrupt': endpoint({}, (backend) => backend.interrupt()),
    'console.complete': endpoint({ line }, (backend, params) => completeLine(backend.live().session, params.line)),
  },
} satisfies BackendModule;
