import { defineStore } from 'pinia';
import { reactive, ref, watch } from 'vue';
import type { CommandResult } from '../../core/session/console/command';
import { commandLine, quoteWord } from '../../core/session/console/words';
import type { SysfsEntry } from '../../core/tools/views/sysfs';
import type { TimedResult } from '../../main/modules/console';
import { request } from '../backend/link';
import { useConsole } from '../stores/console';
import { useStatus } from '../stores/status';
import { useWorkspace } from '../stores/workspace';
import { useKept } from '../stores/kept';

const FIRST_FOLDER = '/sys/class/hwmon';
/** Time to read why a write failed, before Watch wipes it away. */
const FAILURE_SHOWN_MS = 5000;

/** What was last read from each file. Nothing is read unasked, since a read can clear an alarm. */
export const useSysfs = defineStore('sysfs', () => {
  const status = useStatus();
  const folder = useKept('sysfs.folder', FIRST_FOLDER);
  const isWatching = ref(false);
  const reads = reactive(new Map<string, TimedResult>());
  const failedWrites = reactive(new Map<string, CommandResult & { atMs: number }>());

  /** A binary file is left out: it is no text, and reading an EEPROM whole takes a while. */
  async function read(entries: readonly SysfsEntry[], isAutomatic: boolean = false): Promise<void> {
    const staleMs = performance.now() - (isAutomatic ? FAILURE_SHOWN_MS : 0);
    const paths = entries.filter(({ readable, isBinary }) => readable && !isBinary).map(({ path }) => path);
    const results = await request('console.run', {
      lines: paths.map((path) => commandLine('cat', path)),
      purpose: 'shows',
    });
    results.forEach((result, index) => reads.set(paths[index], result));
    for (const path of paths) if ((failedWrites.get(path)?.atMs ?? Infinity) < staleMs) failedWrites.delete(path);
  }

  async function write(entry: SysfsEntry, text: string): Promise<void> {
    const result = await useConsole().runLine(`echo ${quoteWord(text)} > ${quoteWord(entry.path)}`);
    if (result.error) failedWrites.set(entry.path, { ...result, atMs: performance.now() });
    else failedWrites.delete(entry.path);
    await read([entry], true);
  }

  function browse(path: string): void {
    folder.value = path;
    useWorkspace().workspaceTab = 'sysfs';
  }

  watch(
    () => status.generation,
    () => {
      isWatching.value = false;
      reads.clear();
      failedWrites.clear();
    },
  );

  return { folder, isWatching, reads, failedWrites, read, write, browse };
});
