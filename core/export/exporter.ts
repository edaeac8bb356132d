import type { Interpreter, Item } from '../recording/interpreter';
import type { Selection } from '../recording/selection';
import type { Traffic } from '../recording/traffic';
import type { Survey } from './survey';

/** Takes a file's items in order, the unselected ones too. */
export interface Consumer {
  add(item: Item): void;
  finish?(): void;
}

export interface ExportContext {
  traffic: Traffic;
  interpreter: Interpreter;
  selection: Selection;
  /** The result of a first pass, for the formats that ask for one. */
  survey: Survey;
  write(text: string): void;
}

export interface ExportFormat {
  needsSurvey?: boolean;
  start(context: ExportContext): Consumer;
}

/** Text that cannot end its line, or move a terminal's cursor. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}
