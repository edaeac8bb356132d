import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import type { CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { defaultKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { Prec, Transaction, type Extension } from '@codemirror/state';
import { EditorView, highlightActiveLine, highlightActiveLineGutter, keymap, lineNumbers } from '@codemirror/view';
import type { Completion } from '../../core/tools/edit/completion/complete';
import { matchesShortcut } from '../shell/shortcuts';
import type { Bookmark } from './store';
import { theme } from './theme';

const WORD = /^[\w./+@-]*$/;
const WORD_AND_VALUE = /^.[\w./+@-]*(: +[\w./+@-]+)?/;
const CONTEXT_PX = 54;
/** The app adds a chip with it. */
const APP_KEY = 'Mod-d';

/** Lines and columns count from 1. */
export interface Spot {
  line: number;
  column?: number;
}

export interface Owner {
  onTyped(text: string): void;
  complete(text: string, offset: number): Promise<{ from: number; options: Completion[] }>;
  apply(): void;
  step(direction: 'undo' | 'redo'): void;
}

function keysOf(owner: Owner): Extension {
  const shortcuts = Object.entries({
    'Mod+Enter': () => owner.apply(),
    'Mod+Z': () => owner.step('undo'),
    'Mod+Shift+Z': () => owner.step('redo'),
    'Mod+Y': () => owner.step('redo'),
  });
  function keydown(event: KeyboardEvent): boolean {
    const [, run] = shortcuts.find(([shortcut]) => matchesShortcut(event, shortcut)) ?? [];
    run?.();
    return run !== undefined;
  }
  const keys = keymap.of([
    // With nothing to complete, Tab leaves.
    { key: 'Tab', run: acceptCompletion },
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...searchKeymap.filter(({ key }) => key !== APP_KEY),
  ]);
  return [Prec.highest(EditorView.domEventHandlers({ keydown })), keys];
}

function completionOf(owner: Owner): Extension {
  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/\w[\w./+@-]*/)) return null;
    const { from, options } = await owner.complete(context.state.doc.toString(), context.pos);
    return { from, validFor: WORD, options: options.map(({ text, ...option }) => ({ ...option, apply: text })) };
  }
  return autocompletion({ override: [complete], icons: false });
}

/** The one stretch in which two texts differ. */
function differenceOf(old: string, text: string): { from: number; to: number; insert: string } {
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  while (head + tail < shorter && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
  return { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) };
}

/** CodeMirror, with no undo of its own. In a shadow root it adopts its styles, as the page's security policy needs. */
export class TextEditor {
  private readonly view: EditorView;

  constructor(host: HTMLElement, text: string, owner: Owner, bookmark: Bookmark = { cursor: 0, top: 0 }) {
    const root = host.attachShadow({ mode: 'open', delegatesFocus: true });
    const [cursor, top] = [bookmark.cursor, bookmark.top].map((offset) => Math.min(offset, text.length));
    const extensions = [
      [lineNumbers(), highlightActiveLine(), highlightActiveLineGutter(), theme],
      [yaml(), bracketMatching(), closeBrackets(), search({ top: true }), completionOf(owner), keysOf(owner)],
      EditorView.contentAttributes.of({ 'aria-label': "The board's text" }),
      // The browser's own undo, from its context menu, knows nothing of the other edits.
      EditorView.domEventHandlers({ beforeinput: ({ inputType }) => inputType.startsWith('history') }),
      EditorView.updateListener.of(({ transactions, state }) => {
        const isTyped = transactions.some((one) => one.docChanged && !one.annotation(Transaction.remote));
        if (isTyped) owner.onTyped(state.doc.toString());
      }),
    ];
    const scrollTo = EditorView.scrollIntoView(top, { y: 'start', yMargin: 0 });
    this.view = new EditorView({ root, parent: root, doc: text, selection: { anchor: cursor }, scrollTo, extensions });
    // The host hands the keyboard to the first thing in it that takes it, which is the scroller.
    this.view.scrollDOM.addEventListener('focus', () => this.focus());
  }

  get bookmark(): Bookmark {
    const { view } = this;
    return { cursor: view.state.selection.main.head, top: view.lineBlockAtHeight(view.scrollDOM.scrollTop).from };
  }

  /** Takes text that was changed elsewhere, and goes to the change. */
  show(text: string): void {
    const changes = differenceOf(this.view.state.doc.toString(), text);
    if (changes.from === changes.to && changes.insert === '') return;
    const anchor = changes.from + (changes.insert.includes('\n') ? 0 : changes.insert.length);
    const effects = EditorView.scrollIntoView(anchor, { yMargin: CONTEXT_PX });
    this.view.dispatch({ changes, selection: { anchor }, effects, annotations: Transaction.remote.of(true) });
  }

  /** From its column to the end of the word there, with a key's value or, with no column, the whole line. */
  mark(fault: (Spot & { reason: string }) | undefined): void {
    const { state } = this.view;
    const diagnostics = (fault ? [fault] : []).map(({ reason, ...spot }) => {
      const from = this.offsetOf(spot);
      const rest = state.sliceDoc(from, state.doc.lineAt(from).to);
      const { length } = (spot.column !== undefined && WORD_AND_VALUE.exec(rest)?.[0]) || rest;
      return { from, to: from + length, severity: 'error' as const, message: reason };
    });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  goTo(spot: Spot): void {
    const anchor = this.offsetOf(spot);
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
    this.focus();
  }

  focus(): void {
    this.view.focus();
  }

  destroy(): void {
    this.view.destroy();
  }

  private offsetOf({ line, column }: Spot): number {
    const { doc } = this.view.state;
    const { from, to, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
    return Math.min(to, from + (column === undefined ? text.search(/\S|$/) : column - 1));
  }
}
