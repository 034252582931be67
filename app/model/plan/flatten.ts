import type { Oid } from '../git/oid';
import { base, isMerge, onStep, stepsById, stepsUnder } from './graph';
import { removeSteps } from './move';
import type { Plan, Step } from './schema';

/** Leaves out the merges and puts all other steps in one line, in the order of `sources` if one is given. */
export function flatten(plan: Plan, sources?: readonly Oid[]): Plan {
  const rank = new Map<Oid | null, number>(sources?.map((oid, n) => [oid, n]));
  const own = stepsUnder(stepsById(plan.steps), plan.head);
  const merges = new Set(plan.steps.flatMap((step) => (isMerge(step) && own.has(step.id) ? step.id : [])));
  const ordered = plan.steps
    .filter(({ id }) => own.has(id) && !merges.has(id))
    .sort((a, b) => (rank.get(a.source) ?? 0) - (rank.get(b.source) ?? 0));
  let head = base;
  const steps = ordered.map((step): Step => {
    const linked = { ...step, parents: [head] };
    head = onStep(step.id);
    return linked;
  });
  // Steps bound for other branches stay as they are.
  const rest = removeSteps(plan, merges);
  return { ...rest, steps: [...steps, ...rest.steps.filter(({ id }) => !own.has(id))], head };
}
