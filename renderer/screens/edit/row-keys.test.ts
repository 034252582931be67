import { expect, test } from 'vitest';
import type { StepId } from '../../../app/model/plan/schema';
import { rowCommand } from './row-keys';

const plain = { ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };
const onMiddle = (press: { key: string }, oldestFirst = false) =>
  rowCommand({ ...plain, ...press }, ['old', 'middle', 'new'] as StepId[], 'middle' as StepId, oldestFirst);

test.each([
  [{ key: 'ArrowUp' }, { kind: 'select', id: 'new' }, { kind: 'select', id: 'old' }],
  [{ key: 'End' }, { kind: 'select', id: 'old' }, { kind: 'select', id: 'new' }],
  [
    { key: 'ArrowUp', altKey: true },
    { kind: 'move', direction: 1 },
    { kind: 'move', direction: -1 },
  ],
])('%o goes by the order on screen', (press, newestFirst, oldestFirst) => {
  expect([onMiddle(press), onMiddle(press, true)]).toEqual([newestFirst, oldestFirst]);
});

test.each([
  [{ key: ' ' }, { kind: 'lift' }],
  [{ key: 'a' }, { kind: 'action', action: 'amend' }],
  [{ key: 'Delete' }, { kind: 'action', action: 'drop' }],
  [
    { key: 'a', metaKey: true },
    { kind: 'select-all', ids: ['new', 'middle', 'old'] },
  ],
  [{ key: 'Enter' }, { kind: 'resolve' }],
  [{ key: 'Enter', ctrlKey: true }, null],
  [{ key: 's', ctrlKey: true }, null],
  [{ key: 'f', altKey: true }, null],
])('%o means %o', (press, command) => expect(onMiddle(press)).toEqual(command));
