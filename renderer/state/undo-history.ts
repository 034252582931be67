/** A value with the versions that undo and redo lead to. */
export interface UndoHistory<T> {
  past: readonly T[];
  present: T;
  future: readonly T[];
  /** Edits in a row with the same name, such as keystrokes in one message, are undone together. */
  run: string | undefined;
}

export const mostUndos = 200;

export function afterEdit<T>(history: UndoHistory<T>, present: T, run?: string): UndoHistory<T> {
  const continues = run !== undefined && run === history.run;
  const past = continues ? history.past : [...history.past, history.present].slice(-mostUndos);
  return { past, present, future: [], run };
}

/** Null if there is nothing to undo. */
export function afterUndo<T>({ past, present, future }: UndoHistory<T>): UndoHistory<T> | null {
  const previous = past.at(-1);
  if (previous === undefined) return null;
  return { past: past.slice(0, -1), present: previous, future: [present, ...future], run: undefined };
}

/** Null if there is nothing to redo. */
export function afterRedo<T>({ past, present, future }: UndoHistory<T>): UndoHistory<T> | null {
  const [next, ...rest] = future;
  if (next === undefined) return null;
  return { past: [...past, present], present: next, future: rest, run: undefined };
}
