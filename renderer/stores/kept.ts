import { defineStore } from 'pinia';
import { reactive, ref, watch, type Ref } from 'vue';
import { useStatus } from './status';

interface Stored {
  boardCount: number;
  values: Record<string, unknown>;
}

/** The query holds the server's token, so another server on the same port finds nothing of this one's. */
const STORAGE_KEY = `kept${location.search}`;

const useKeptValues = defineStore('kept', () => {
  const status = useStatus();
  const stored = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? 'null') as Stored | null;
  const entries = new Map<string, { value: Ref<unknown>; initial: unknown }>();
  let { boardCount, values: unclaimed } = stored ?? { boardCount: 0, values: {} };

  function refOf(key: string, initial: unknown): Ref<unknown> {
    const entry = entries.get(key) ?? { value: ref(unclaimed[key] ?? structuredClone(initial)), initial };
    entries.set(key, entry);
    return entry.value;
  }

  function follow(): void {
    if (!status.isKnown || status.boardCount === boardCount) return;
    [boardCount, unclaimed] = [status.boardCount, {}];
    for (const { value, initial } of entries.values()) value.value = structuredClone(initial);
  }

  // At once, so that the panes of the next board never see what was kept for the last.
  watch([() => status.isKnown, () => status.boardCount], follow, { flush: 'sync', immediate: true });
  window.addEventListener('pagehide', () => {
    const values = { ...unclaimed, ...Object.fromEntries([...entries].map(([key, { value }]) => [key, value.value])) };
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ boardCount, values } satisfies Stored));
  });

  return { refOf };
});

/**
 * A filter, a selection or a half-filled field, as plain data. It belongs to the board, and so outlasts its pane, a
 * restart, and a reload of the file or the page. Opening another board puts it back to `initial`.
 */
export function useKept<T>(key: string, initial: T): Ref<T> {
  return useKeptValues().refOf(key, initial) as Ref<T>;
}

/** The same for each field of a form. */
export function useKeptFields<T extends object>(key: string, initial: T): T {
  const fields = Object.entries(initial).map(([name, value]) => [name, useKept<unknown>(`${key}.${name}`, value)]);
  return reactive(Object.fromEntries(fields) as object) as T;
}
