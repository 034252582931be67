/** Whether a key press belongs to a text field, so that shortcuts must leave it alone. */
export function isTyping({ target }: { target: EventTarget | null }): boolean {
  return (
    target instanceof Element &&
    target.closest('input:not([type=checkbox], [type=radio]), textarea, .monaco-editor') !== null
  );
}

/** The row that a navigation key leads to, or null for any other key. */
export function rowAfterKey(key: string, row: number, rows: number): number | null {
  const page = 15;
  const wanted = new Map([
    ['ArrowUp', row - 1],
    ['ArrowDown', row + 1],
    ['PageUp', row - page],
    ['PageDown', row + page],
    ['Home', 0],
    ['End', rows - 1],
  ]).get(key);
  return wanted === undefined ? null : Math.max(0, Math.min(rows - 1, wanted));
}

/** A shortcut as this system writes it. */
export function withCommandKey(key: string): string {
  return `${navigator.platform.startsWith('Mac') ? '⌘' : 'Ctrl'} ${key}`;
}

export type KeyPress = Pick<KeyboardEvent, 'key' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** Ctrl or Cmd. On many keyboards AltGr, which types characters, arrives as Ctrl with Alt. */
export function hasCommandKey({ ctrlKey, metaKey, altKey }: KeyPress): boolean {
  return (ctrlKey || metaKey) && !altKey;
}

export function undoOrRedo(press: KeyPress): 'undo' | 'redo' | null {
  if (!hasCommandKey(press)) return null;
  const key = press.key.toLowerCase();
  if (key === 'z') return press.shiftKey ? 'redo' : 'undo';
  return key === 'y' ? 'redo' : null;
}
