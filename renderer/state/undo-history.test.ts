import { expect, test } from 'vitest';
import { afterEdit, afterRedo, afterUndo, mostUndos, type UndoHistory } from './undo-history';

const start: UndoHistory<number> = { past: [], present: 0, future: [], run: undefined };

test('undo and redo walk through the edits, and stop at either end', () => {
  const edited = afterEdit(afterEdit(start, 1), 2);
  const undone = afterUndo(afterUndo(edited)!)!;
  expect(undone).toMatchObject({ past: [], present: 0, future: [1, 2] });
  expect(afterUndo(undone)).toBeNull();
  expect(afterRedo(afterRedo(undone)!)).toEqual(edited);
  expect(afterRedo(edited)).toBeNull();
});

test('an edit after an undo ends what could be redone', () => {
  expect(afterEdit(afterUndo(afterEdit(start, 1))!, 2)).toMatchObject({ past: [0], present: 2, future: [] });
});

test('edits of one run are undone together, unless an undo came between', () => {
  const typed = afterEdit(afterEdit(start, 1, 'message'), 2, 'message');
  expect(typed.past).toEqual([0]);
  expect(afterEdit(typed, 3, 'author').past).toEqual([0, 2]);
  expect(afterEdit(afterRedo(afterUndo(typed)!)!, 3, 'message').past).toEqual([0, 2]);
});

test('the oldest versions are forgotten first', () => {
  let history = start;
  for (let value = 1; value <= mostUndos + 5; value++) history = afterEdit(history, value);
  expect([history.past.length, history.past[0]]).toEqual([mostUndos, 5]);
});
