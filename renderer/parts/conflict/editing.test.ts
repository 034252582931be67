import { afterEach, expect, test, vi } from 'vitest';
import { blockTexts, choose, fill, openDocument, type MergeDocument } from '../../../app/model/conflict/document';
import { workOf } from '../../../app/model/conflict/work';
import { layOut } from './layout';
import { createMergeStore } from './merge-store';
import { startingPoint } from './starting-point';
import { wordMarks } from './word-marks';

const gap = '.\n'.repeat(20);
const fresh = openDocument([
  { kind: 'conflict', base: 'baud 9600\n', placed: 'baud 19200\n', applied: 'baud 300\nparity\n' },
  { kind: 'same', text: gap },
  { kind: 'conflict', base: 'b\n', placed: 'p\n', applied: 'a\n' },
]);
const shown = (document: MergeDocument) => blockTexts(document).join('');
const nothing = { work: null, answered: null, earlier: [] };
const halfDone = choose(fresh, 2, 'applied');
const work = workOf(halfDone, fresh, 'utf-8', null);
afterEach(() => void vi.useRealTimers());

test('a file opens with its half-done work, or else with what was answered earlier in the plan', () => {
  const earlier = [{ index: 2, text: 'recalled\n' }];
  expect(blockTexts(startingPoint(fresh, { ...nothing, earlier }, null).document)[2]).toBe('recalled\n');
  expect(shown(startingPoint(fresh, { ...nothing, earlier, work }, null).document)).toBe(shown(halfDone));
});

test('an answer from elsewhere shows, with the half-done work one undo away', () => {
  const answered = `baud 1\n${gap}p\n`;
  const { document, past } = startingPoint(fresh, { ...nothing, work, answered }, 'a'.repeat(40) as never);
  expect([shown(document), past.map(shown)]).toEqual([answered, [shown(halfDone)]]);
});

test('typing is undone up to a pause or a click', () => {
  vi.useFakeTimers();
  const store = createMergeStore(fresh);
  const { typed, change, undo, redo } = store.getState();
  const type = (text: string) => typed(fill(store.getState().document, 0, text, 'earlier'));
  const first = () => blockTexts(store.getState().document)[0];
  type('a\n');
  type('ab\n');
  vi.advanceTimersByTime(1000);
  type('abc\n');
  change((document) => choose(document, 0, 'placed'));
  expect([undo, undo, redo, redo].map((step) => (step(), first()))).toEqual(['abc\n', 'ab\n', 'abc\n', 'baud 19200\n']);
});

test('stepping starts at the first open conflict and wraps round', () => {
  const store = createMergeStore(choose(fresh, 0, 'placed'));
  expect(store.getState().current).toBe(2);
  expect(([1, -1, -1] as const).map((by) => (store.getState().step(by), store.getState().current))).toEqual([0, 2, 0]);
});

test('long unchanged stretches fold until they are opened, and every pane keeps its own line numbers', () => {
  const rows = (unfolded: string[]) =>
    layOut(fresh, { panes: ['placed', 'applied'], inline: [], unfolded: new Set(unfolded) });
  const folded = rows([]);
  expect(folded.map(({ kind }) => kind)).toEqual(['conflict', 'equal', 'folded', 'equal', 'conflict', 'equal']);
  expect(folded[4]?.start).toMatchObject({ placed: 21, applied: 22 });
  expect(rows([folded[2]!.key]).map(({ kind }) => kind)).toEqual(['conflict', 'equal', 'conflict', 'equal']);
});

test('only the words that a side changed are marked', () => {
  expect(wordMarks(fresh.blocks[0]!, 'placed')).toEqual([{ line: 0, from: 5, to: 10 }]);
});
