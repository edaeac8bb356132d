import type { ParsedLine } from './command-table';

const KEPT_LINES = 500;
/** Each checkpoint holds them all. */
const LONGEST_LINE = 500;

export interface HistoryState {
  lines: string[];
  /** How many came before the first of them. */
  droppedCount: number;
  /** The input that the last line holds. */
  held?: string;
}

/** The latest lines that a session has run. It is a part of the session's state, so a replay has the same. */
export class History {
  state: HistoryState = { lines: [], droppedCount: 0 };

  /** A line takes the place of the one before it, if it repeats that or holds the same input, as in a drag. */
  add({ text, traits: { relays, holds } }: ParsedLine): void {
    const { state } = this;
    const line = text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}...` : text;
    if (relays || line.trim() === '' || line === state.lines.at(-1)) return;
    if (holds !== undefined && holds === state.held) state.lines.pop();
    state.held = holds;
    if (state.lines.push(line) <= KEPT_LINES) return;
    state.lines.shift();
    state.droppedCount++;
  }

  clear(): void {
    this.state = { lines: [], droppedCount: 0 };
  }
}
