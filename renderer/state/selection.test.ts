import { expect, test } from 'vitest';
import type { StepId } from '../../app/model/plan/schema';
import { afterClick, type Selection } from './selection';

const order = [...'abcde'] as StepId[];

/** Clicks such as "a", "^c" with Ctrl and "+e" with Shift. */
function after(clicks: string) {
  let selection: Selection = { kind: 'uncommitted' };
  for (const click of clicks.split(' ')) {
    const keys = { shiftKey: click[0] === '+', ctrlKey: click[0] === '^', metaKey: false };
    selection = afterClick(selection, order, click.at(-1) as StepId, keys);
  }
  return selection?.kind === 'steps' && `${selection.ids.join('')} at ${selection.cursor}`;
}

test.each([
  ['a c', 'c at c'],
  ['+c', 'c at c'],
  ['b +d', 'bcd at d'],
  ['c +e +a', 'abc at a'],
  ['a ^d', 'ad at d'],
  ['a ^d ^d', 'a at a'],
  ['a ^a', 'a at a'],
  ['a ^c +e', 'cde at e'],
])('the clicks %s select %s', (clicks, selected) => expect(after(clicks)).toBe(selected));
