import { shallowRef } from 'vue';

const TEXT_FIELD = 'textarea, [contenteditable=true], input:not([type=range], [type=checkbox], [type=radio])';

/** The text field that has the keyboard, also inside a shadow root. */
export function activeTextField(): Element | undefined {
  let active = document.activeElement;
  while (active?.shadowRoot?.activeElement) active = active.shadowRoot.activeElement;
  return active?.matches(TEXT_FIELD) ? active : undefined;
}

/** Unlike the source pane's text, whose undo is the board's. */
export function hasOwnUndo(field: Element | undefined): boolean {
  return field?.matches('input, textarea') ?? false;
}

/** Gives `activeTextField` as reactive state. */
export function followTextField(): Readonly<{ value: Element | undefined }> {
  const field = shallowRef(activeTextField());
  const update = (): void => void (field.value = activeTextField());
  // A move inside a shadow root sends no focus event out of it, and nor does a field that is removed.
  for (const type of ['focusin', 'focusout', 'keyup', 'pointerup'])
    window.addEventListener(type, () => setTimeout(update), true);
  return field;
}
