import { expect, test } from 'vitest';
import { asOid } from '../git/oid';
import { base, onStep, stepId } from '../plan/graph';
import { isOpenGap, movable } from '../plan/movable';
import { moveSteps } from '../plan/move';
import type { Plan } from '../plan/schema';
import { historyRows } from './history-rows';
import { movedSteps } from './moved';
import { gapOf, nextPlace, placeAt } from './places';
import { planRows } from './plan-rows';

// Oldest first: a, b with its fixup f, and c. The plan holds them all.
const [a, b, f, c] = [...'abfc'].map((letter) => stepId(letter.repeat(40)));
const nodes = [c, f, b, a].map((id, n, all) => ({ oid: asOid(id), parents: all.slice(n + 1, n + 2).map(asOid) }));
const steps = [a, b, f, c].map((id, n, all) => ({
  id,
  action: id === f ? 'fixup' : 'pick',
  source: id,
  parents: [n ? onStep(all[n - 1]) : base],
}));
const plan = { steps, placements: [], head: onStep(c), scope: { tip: c, start: null, base: null, onto: null } } as Plan;
const rows = planRows(historyRows(nodes, asOid(c)), plan);
const gapAfterKey = (id, direction) =>
  gapOf(plan, [id], nextPlace(rows, plan, [id], { key: id, side: 'before' }, direction));

test('a commit brings its fixup along, and a fixup moves alone', () => {
  expect([movable(plan, [b]), movable(plan, [f])]).toEqual([[b, f], [f]]);
});

test('no commit lands between another and its fixup', () => {
  expect([0, 1, 2, 3, 4].filter((gap) => !isOpenGap(plan, [c], gap))).toEqual([2]);
  expect([gapAfterKey(c, -1), gapAfterKey(a, 1)]).toEqual([1, 3]);
  expect([gapOf(plan, [c], { key: f, side: 'before' }), gapOf(plan, [a], { key: b, side: 'after' })]).toEqual([1, 3]);
});

test('the keys stop at the ends of the list', () => {
  expect([gapAfterKey(a, -1), gapAfterKey(c, 1)]).toEqual([0, 3]);
});

test('the middle of a row is that row, and its edges are the gaps', () => {
  expect([0.1, 0.5, 0.9, 9].map((position) => placeAt(rows, plan, position))).toEqual([
    { key: c, side: 'after' },
    { key: c, side: 'into' },
    { key: c, side: 'before' },
    { key: a, side: 'before' },
  ]);
});

test('a branch that follows goes to the newest of the commits that it had', () => {
  const moved = moveSteps(plan, [a], 4);
  expect(planRows(historyRows(nodes, asOid(c)), moved).anchorOf(asOid(b))).toBe(a);
  expect([...movedSteps(historyRows(nodes, asOid(c)), moved)]).toEqual([a]);
});
