import { expect, test } from 'vitest';
import { setAction, updateSteps } from '../../app/model/plan/edit';
import { moveSteps } from '../../app/model/plan/move';
import type { Plan, StepId } from '../../app/model/plan/schema';
import { differOnlyInMessages } from './same-question';

const [a, b] = ['a', 'b'] as StepId[];
const plan = {
  steps: [
    { id: a, action: 'pick', source: a, parents: [{ kind: 'base' }] },
    { id: b, action: 'pick', source: b, parents: [{ kind: 'step', id: a }] },
  ],
  head: { kind: 'step', id: b },
  time: '1 +0000',
  rules: [],
  placements: [],
} as unknown as Plan;

test('a new message leaves the verdicts on steps standing, and any other edit ends them', () => {
  const reworded = updateSteps(plan, [b], (step) => ({ ...step, action: 'reword', message: 'new' }));
  expect(differOnlyInMessages({ ...reworded, time: '2 +0000' }, plan)).toBe(true);
  const others = [
    setAction(plan, [b], 'drop'),
    moveSteps(plan, [b], 0),
    { ...plan, rules: [{ kind: 'remove' }] } as Plan,
  ];
  expect(others.map((other) => differOnlyInMessages(other, plan))).toEqual([false, false, false]);
});
