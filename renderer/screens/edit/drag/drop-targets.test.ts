import { expect, test } from 'vitest';
import type { Plan, StepId } from '../../../../app/model/plan/schema';
import { gapAt, isOpenGap, movable, nextGap, stepAt } from './drop-targets';

const ids = (letters: string) => [...letters] as StepId[];
// Oldest first: a, b with its fixup f, and c.
const steps = ids('abfc').map((id, n, all) => ({
  id,
  action: id === 'f' ? 'fixup' : 'pick',
  source: id.repeat(40),
  parents: [n ? { kind: 'step', id: all[n - 1] } : { kind: 'base' }],
}));
const plan = { steps, head: { kind: 'step', id: 'c' } } as Plan;

test('a commit brings its fixup along, and a fixup moves alone', () => {
  expect([movable(plan, ids('b')), movable(plan, ids('f'))]).toEqual([ids('bf'), ids('f')]);
});

test('no commit lands between another and its fixup', () => {
  expect([0, 1, 2, 3, 4].filter((gap) => !isOpenGap(plan, ids('c'), gap))).toEqual([2]);
  expect([nextGap(plan, ids('c'), 3, -1), nextGap(plan, ids('a'), 0, 1)]).toEqual([1, 3]);
  expect([gapAt(plan, ids('c'), 2.5), gapAt(plan, ids('a'), 1.5)]).toEqual([1, 3]);
});

test('the keys stop at the ends of the plan', () => {
  expect([nextGap(plan, ids('a'), 0, -1), nextGap(plan, ids('c'), 3, 1)]).toEqual([0, 3]);
});

test('a drop on a neighbour passes it, and something new takes the nearest gap', () => {
  expect([gapAt(plan, ids('bf'), 3.4), gapAt(plan, ids('bf'), 0.6)]).toEqual([4, 0]);
  expect([gapAt(plan, [], 3.4), gapAt(plan, [], 0.6)]).toEqual([3, 1]);
});

test('changes go into the row under the pointer, except near its edges', () => {
  expect([0.1, 0.5, 1.9, 3.5, 4].map((position) => stepAt(plan, position))).toEqual([null, 'a', null, 'c', null]);
});
