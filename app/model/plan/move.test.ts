import { expect, test } from 'vitest';
import { planOfRange } from '../../engine/plans/create';
import { sendTo } from './add';
import { layOut } from './graph';
import { moveSteps } from './move';

const oid = (digit) => digit.repeat(40);
const node = (digit, ...parents) => ({ oid: oid(digit), parents: parents.map(oid) });
const listed = (plan) => plan.steps.map(({ source }) => source[0]).join('');

test('copies for several other branches keep their places in the list, so that a drop lands where it was aimed', () => {
  let plan = planOfRange('refs/heads/main', oid('2'), oid('0'), [node('2', '1'), node('1', '0')]);
  for (const [branch, copy] of ['xa', 'yc', 'xb', 'yd'])
    plan = sendTo(plan, `refs/heads/${branch}`, oid('0'), { source: oid(copy) });
  expect(listed(plan)).toBe('12abcd');

  const swapped = moveSteps(plan, [oid('2')], 0);
  expect(listed(swapped)).toBe('21abcd');
  expect(layOut([...swapped.steps], swapped.head).map(({ step }) => step)).toEqual(swapped.steps);
  const moved = moveSteps(swapped, [oid('1')], 3);
  expect(listed(moved)).toBe('2a1bcd');
  expect(moved.steps[2].parents).toEqual([{ kind: 'step', id: 'copy-1' }]);
});
