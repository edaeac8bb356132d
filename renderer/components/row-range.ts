import { ref, type Ref } from 'vue';

/** Rows are asked for in steps of this many, with a step to spare on each side. */
const ROW_STEP = 25;
const MOST_ROWS = 500;

/** The rows of a long table to ask the backend for. Give `follow` a list's `range` event. */
export function useRowRange(): {
  wanted: Ref<{ from: number; count: number }>;
  follow(first: number, count: number): void;
} {
  const wanted = ref({ from: 0, count: 2 * ROW_STEP });
  function follow(first: number, count: number): void {
    const from = Math.max(0, Math.floor(first / ROW_STEP) - 1) * ROW_STEP;
    wanted.value = { from, count: Math.min(MOST_ROWS, (Math.ceil(count / ROW_STEP) + 3) * ROW_STEP) };
  }
  return { wanted, follow };
}

/** The row at an index of the whole table, as a list of one, or of none while it is on its way. */
export function rowsIn<Row>(part: { from: number; rows: readonly Row[] } | null, index: number): Row[] {
  const row = part?.rows[index - part.from];
  return row ? [row] : [];
}
