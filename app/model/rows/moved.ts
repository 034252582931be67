import type { Plan, StepId } from '../plan/schema';
import type { Rows } from './rows';

/** The fewest steps that must have been moved to get from today's order to the plan's. */
export function movedSteps(history: Rows, plan: Plan): Set<StepId> {
  const listed = plan.steps.flatMap(({ id, action }) => {
    const index = history.indexOf(id);
    return index < 0 || action === 'drop' ? [] : { id, age: -index };
  });
  // The longest run that kept its order, by patience sorting: `ends[n]` ends the best run of length n + 1.
  interface Run {
    id: StepId;
    age: number;
    before: Run | undefined;
  }
  const ends: Run[] = [];
  for (const { id, age } of listed) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((ends[middle]?.age ?? age) < age) low = middle + 1;
      else high = middle;
    }
    ends[low] = { id, age, before: ends[low - 1] };
  }
  const moved = new Set(listed.map(({ id }) => id));
  for (let run = ends.at(-1); run; run = run.before) moved.delete(run.id);
  return moved;
}
