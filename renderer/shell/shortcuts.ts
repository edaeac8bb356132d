const IS_MAC = navigator.userAgent.includes('Mac');

export function matchesShortcut(event: KeyboardEvent, shortcut: string): boolean {
  const parts = shortcut.split('+');
  const key = parts[parts.length - 1].toLowerCase();
  // Alt and some layouts make a digit's key type something else.
  const isKey = event.key.toLowerCase() === key || event.code === `Digit${key}`;
  return (
    isKey &&
    (IS_MAC ? event.metaKey : event.ctrlKey) === parts.includes('Mod') &&
    event.shiftKey === parts.includes('Shift') &&
    event.altKey === parts.includes('Alt')
  );
}

/** Typing, and the shortcuts for editing text, stay with a text field that has the focus. */
export function belongsToTextField(shortcut: string): boolean {
  const parts = shortcut.split('+');
  const key = parts[parts.length - 1];
  if (/^F\d+$/.test(key)) return false;
  return parts.includes('Mod') ? /^[ACVXYZ]$/.test(key) : !parts.includes('Alt') || IS_MAC;
}

export function formatShortcut(shortcut: string): string {
  if (!IS_MAC) return shortcut.replace('Mod', 'Ctrl');
  return shortcut.replace('Mod+', '⌘').replace('Shift+', '⇧').replace('Alt+', '⌥');
}
