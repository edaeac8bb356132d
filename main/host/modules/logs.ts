import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import type { Decoded } from '../../../core/decode/access';
import type { LogEntry } from '../../../core/sim/log';
import { LiveTransfers, transferRow, transferTest } from '../../../core/views/bus-log';
import { FilteredLog, type LogSource, type LogWindow } from '../../../core/views/log-window';
import { messageSource, messageTest } from '../../../core/views/message-log';
import { describeFailure } from '../failure';
import type { Host } from '../host';
import { endpoint, nameParam, pathParam, type HostModule } from '../module';

const KEPT_FILTERS = 8;
const SLICE_MS = 3;
const SLICES_PER_REFRESH = 8;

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

/** Decodes and filters what is new, a slice at a time, and for only part of the time until the next refresh. */
async function workThrough<Entry>(host: Host, log: FilteredLog<Entry>): Promise<void> {
  const step = (): boolean => {
    const isDecoded = !(log.source instanceof LiveTransfers) || log.source.catchUp();
    return log.scan() && isDecoded;
  };
  for (let slice = 0; slice < SLICES_PER_REFRESH; slice++) {
    for (const endMs = performance.now() + SLICE_MS; performance.now() < endMs;) if (step()) return;
    await nextTurn();
    host.changed();
  }
}

/** The first slice of the work is done at once, which is all that a log needs unless it is flooded or newly filtered. */
function windowOf<Entry, Row>(
  host: Host,
  log: FilteredLog<Entry> | undefined,
  { from, count }: { from: number | null; count: number },
  rowOf: (entry: Entry) => Row,
): LogWindow<Row> | null {
  if (!log) return null;
  workThrough(host, log).catch((error) => host.notify('error', describeFailure(error)));
  return log.window(from, count, rowOf);
}

const range = { from: z.int().nullable(), count: z.int().min(0).max(500) };
const textFilter = { search: nameParam, problemsOnly: z.boolean() };
const transferFilter = z.strictObject({ ...textFilter, device: nameParam.nullable(), file: pathParam.nullable() });

export const logsModule = {
  setUp: (host) => void host.use(logsService),
  views: {
    'log.transfers': endpoint({ ...range, filter: transferFilter }, (host, params) =>
      windowOf(host, host.use(logsService).transfers?.through(params.filter, transferTest), params, transferRow),
    ),
    'log.messages': endpoint({ ...range, filter: z.strictObject(textFilter) }, (host, params) =>
      windowOf(host, host.use(logsService).messages?.through(params.filter, messageTest), params, (entry) => entry),
    ),
  },
} satisfies HostModule;
