import { z } from 'zod';
import type { Decoded } from '../../../core/decode/access';
import type { LogEntry } from '../../../core/sim/log';
import { LiveTransfers, transferRow, transferTest } from '../../../core/views/bus-log';
import { FilteredLog, type LogSource, type LogWindow } from '../../../core/views/log-window';
import { messageSource, messageTest } from '../../../core/views/message-log';
import type { Host } from '../host';
import { endpoint, nameParam, pathParam, type HostModule } from '../module';

const KEPT_FILTERS = 8;

/** A log, and what has been found in it for the filters last used. */
class SearchedLog<Entry> {
  private readonly byFilter = new Map<string, FilteredLog<Entry>>();

  constructor(readonly source: LogSource<Entry>) {}

  through<Filter>(
    filter: Filter,
    testFor: (filter: Filter) => ((entry: Entry) => boolean) | undefined,
  ): FilteredLog<Entry> {
    const key = JSON.stringify(filter);
    const log = this.byFilter.get(key) ?? new FilteredLog(this.source, testFor(filter));
    this.byFilter.delete(key);
    this.byFilter.set(key, log);
    if (this.byFilter.size > KEPT_FILTERS) this.byFilter.delete([...this.byFilter.keys()][0]);
    return log;
  }
}

class Logs {
  transfers: SearchedLog<Decoded> | undefined;
  messages: SearchedLog<LogEntry> | undefined;

  constructor(host: Host) {
    host.sessionListeners.add(() => {
      const { session } = host;
      this.transfers = session && new SearchedLog(new LiveTransfers(session.hardware, session.nowNs));
      this.messages = session && new SearchedLog(messageSource(session.world.log));
    });
  }
}

const logsService = (host: Host): Logs => new Logs(host);

/** Shows these transfers in the bus log in place of the session's own, until the session is next replaced. */
export function showTransfers(host: Host, source: LogSource<Decoded>): void {
  host.use(logsService).transfers = new SearchedLog(source);
  host.changed();
}

function askAgainIfBehind<Row>(host: Host, window: LogWindow<Row> | undefined): LogWindow<Row> | null {
  if (window?.isBehind) host.changed();
  return window ?? null;
}

const range = { from: z.int().nullable(), count: z.int().min(0).max(500) };
const textFilter = { search: nameParam, problemsOnly: z.boolean() };
const transferFilter = z.strictObject({ ...textFilter, device: nameParam.nullable(), file: pathParam.nullable() });

export const logsModule = {
  setUp: (host) => void host.use(logsService),
  views: {
    'log.transfers': endpoint({ ...range, filter: transferFilter }, (host, { from, count, filter }) => {
      const { transfers } = host.use(logsService);
      if (transfers?.source instanceof LiveTransfers && !transfers.source.catchUp()) host.changed();
      return askAgainIfBehind(host, transfers?.through(filter, transferTest).window(from, count, transferRow));
    }),
    'log.messages': endpoint({ ...range, filter: z.strictObject(textFilter) }, (host, { from, count, filter }) => {
      const log = host.use(logsService).messages?.through(filter, messageTest);
      return askAgainIfBehind(
        host,
        log?.window(from, count, (entry) => entry),
      );
    }),
  },
} satisfies HostModule;
