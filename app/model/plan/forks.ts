import { inOrder, onStep, stepOf, stepsById, stepsUnder } from './graph';
import type { Plan, Step, StepId, Target } from './schema';

/**
 * After an edit that reorders the edited branch, each branch that the plan builds on it forks from the earliest step
 * that has all which it was built on, as a branch that follows does.
 */
export function keepAncestors(before: Plan, after: Plan): Plan {
  if (!before.placements.length) return after;
  const [was, is] = [stepsById(before.steps), stepsById(after.steps)];
  const [ownBefore, own] = [stepsUnder(was, before.head), stepsUnder(is, after.head)];
  const staysOwn = (id: StepId): boolean => ownBefore.has(id) && own.has(id) && is.get(id)?.action !== 'drop';
  const hasAll = (target: Target, ids: StepId[]): boolean => {
    const under = stepsUnder(is, target);
    return ids.every((id) => under.has(id));
  };

  const placements = after.placements.map((placement) => {
    const earlier = before.placements.find(({ ref }) => ref === placement.ref);
    const needed = earlier ? [...stepsUnder(was, earlier.to)].filter(staysOwn) : [];
    if (hasAll(placement.to, needed)) return placement;
    const newest = after.steps.findLastIndex(({ id }) => needed.includes(id));
    const fork = after.steps.slice(newest).find(({ id }) => own.has(id) && hasAll(onStep(id), needed));
    const to = fork ? onStep(fork.id) : after.head;
    const first = oldestElsewhere(is, own, placement.to);
    if (!first) return { ...placement, to };
    is.set(first.id, { ...first, parents: [to, ...first.parents.slice(1)] });
    return placement;
  });
  return { ...after, steps: inOrder([...is.values()], after.head), placements };
}

/** The step at which the line that ends in `tip` leaves the edited branch. */
function oldestElsewhere(byId: Map<StepId, Step>, own: Set<StepId>, tip: Target): Step | undefined {
  let oldest: Step | undefined;
  for (let id = stepOf(tip); id && !own.has(id); id = stepOf(oldest?.parents[0])) oldest = byId.get(id);
  return oldest;
}
