import { ref, type Ref } from 'vue';

/** The rows of a log that a `LogList` asks for. With no `from`, the newest. */
export interface LogRange {
  from: number | null;
  count: number;
}

export function useLogRange(): Ref<LogRange> {
  return ref({ from: null, count: 20 });
}
