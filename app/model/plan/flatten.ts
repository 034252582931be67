import type { Oid } from '../git/oid';
import { base, isMerge, onStep, stepOf, stepsById, stepsUnder } from './graph';
import { removeSteps } from './move';
import type { Plan, Step, StepId } from './schema';

/**
 * Leaves out the merges and puts all other steps in one line, in the order of `sources` if one is given. `standIns`
 * take the places of some merges: `flattenMerges` works those out, and without them a merge's own changes are lost.
 */
export function flatten(plan: Plan, sources: readonly Oid[] | undefined, standIns: ReadonlyMap<StepId, Step>): Plan {
  const rank = new Map<Oid | null, number>(sources?.map((oid, n) => [oid, n]));
  const own = stepsUnder(stepsById(plan.steps), plan.head);
  const merges = new Set(plan.steps.flatMap((step) => (isMerge(step) && own.has(step.id) ? step.id : [])));
  const ordered = plan.steps
    .filter(({ id }) => own.has(id))
    .sort((a, b) => (rank.get(a.source) ?? 0) - (rank.get(b.source) ?? 0))
    .flatMap((step) => (merges.has(step.id) ? (standIns.get(step.id) ?? []) : step));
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

/** Also builds on the plan's base each line of commits that began somewhere else: Git's `rebase-cousins`. */
export function rebaseCousins(plan: Plan): Plan {
  const steps = plan.steps.map((step) =>
    stepOf(step.parents[0]) ? step : { ...step, parents: [base, ...step.parents.slice(1)] },
  );
  return { ...plan, steps };
}
