import { expect, test } from 'vitest';
import { rowAfterKey, undoOrRedo } from './keys';

const plain = { ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };

test.each([
  [{ key: 'z', ctrlKey: true }, 'undo'],
  [{ key: 'z', metaKey: true }, 'undo'],
  [{ key: 'Z', ctrlKey: true, shiftKey: true }, 'redo'],
  [{ key: 'y', ctrlKey: true }, 'redo'],
  [{ key: 'z' }, null],
  // AltGr with Z types a letter on a Polish keyboard.
  [{ key: 'z', ctrlKey: true, altKey: true }, null],
])('%o means %s', (press, meaning) => expect(undoOrRedo({ ...plain, ...press })).toBe(meaning));

test('keys that move through a list stop at its ends', () => {
  const from = (row: number) =>
    ['ArrowUp', 'ArrowDown', 'PageUp', 'PageDown', 'Home', 'End', 'x'].map((key) => rowAfterKey(key, row, 20));
  expect(from(0)).toEqual([0, 1, 0, 15, 0, 19, null]);
  expect(from(19)).toEqual([18, 19, 4, 19, 0, 19, null]);
});
