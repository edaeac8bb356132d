import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const LINE = '1px solid var(--line)';
const CONTROL = {
  height: 'var(--height-control)',
  border: '1px solid var(--line-strong)',
  borderRadius: 'var(--radius)',
  background: 'var(--surface)',
  color: 'inherit',
  font: 'inherit',
  boxSizing: 'border-box',
};

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--text-faint)', fontStyle: 'italic' },
  { tag: tags.string, color: 'var(--good)' },
  { tag: tags.labelName, color: 'var(--series-2)' },
  { tag: [tags.punctuation, tags.meta], color: 'var(--text-muted)' },
]);

/** The page's own sheets end at the shadow root, but its tokens reach through, and so follow the theme. */
const frame = EditorView.theme({
  '&': { height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: 'var(--size-mono) / 18px var(--font-mono)' },
  '.cm-content': { caretColor: 'var(--text)' },
  '.cm-content ::selection': { background: 'color-mix(in srgb, var(--accent) 30%, transparent)' },
  '.cm-gutters': { borderRight: LINE, background: 'var(--chrome)', color: 'var(--text-faint)' },
  '.cm-lineNumbers .cm-gutterElement': { paddingLeft: '10px' },
  '.cm-activeLine': { background: 'var(--hover)' },
  '.cm-activeLineGutter': { background: 'var(--hover)', color: 'var(--text)' },
  '.cm-lintRange-error': {
    background: 'var(--danger-soft)',
    textDecoration: 'underline wavy var(--danger)',
    textDecorationSkipInk: 'none',
  },
  '.cm-searchMatch': { background: 'var(--warning-soft)', outline: '1px solid var(--fill-warning)' },
  '.cm-panels': { zIndex: 1, background: 'var(--chrome)', color: 'var(--text)' },
  '.cm-panels-top': { borderBottom: LINE },
  '.cm-textfield, .cm-button, .cm-button:active': CONTROL,
  '.cm-panel.cm-search :focus-visible': { outline: '2px solid var(--accent)', outlineOffset: '-2px' },
  '.cm-panel.cm-search label': { fontSize: 'inherit' },
  '.cm-panel.cm-search label, .cm-panel.cm-search input': { verticalAlign: 'middle', accentColor: 'var(--accent)' },
  // There is only ever one selection.
  '.cm-panel.cm-search [name=select]': { display: 'none' },
  '.cm-panel.cm-search [name=close]': { color: 'inherit' },
  '.cm-tooltip': { border: LINE, borderRadius: '6px', background: 'var(--raised)', boxShadow: 'var(--shadow)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { font: 'var(--size-mono) var(--font-mono)', maxWidth: '480px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '2px 8px', lineHeight: '18px' },
  '.cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--selected)', color: 'var(--text)' },
  '.cm-completionDetail': {
    marginLeft: '12px',
    color: 'var(--text-faint)',
    font: 'var(--size-small) var(--font-text)',
  },
  '.cm-completionMatchedText': { color: 'var(--accent)', textDecoration: 'none' },
  '.cm-diagnostic': { maxWidth: '520px' },
  '& ::-webkit-scrollbar': { width: '10px', height: '10px' },
  '& ::-webkit-scrollbar-corner': { background: 'none' },
  '& ::-webkit-scrollbar-thumb': {
    border: '3px solid transparent',
    borderRadius: '5px',
    background: 'var(--line-strong) padding-box',
  },
});

export const theme: Extension = [frame, syntaxHighlighting(colours)];
