import type { PathEdit } from '../git/changes';
import { stepsById, stepsUnder } from './graph';
import { removeSteps } from './move';
import { addPatch } from './patches';
import type { Patch, Plan, Step } from './schema';

const isFromStart = (patch: Patch): boolean => patch.kind === 'fill' && !!patch.fromStart;

/** The branch's steps that have no commit of the plan beneath them, oldest first. */
export function firstSteps(plan: Plan): Step[] {
  const dropped = plan.steps.flatMap(({ id, action }) => (action === 'drop' ? id : []));
  const { steps, head } = removeSteps(plan, new Set(dropped));
  const onBranch = stepsUnder(stepsById(steps), head);
  return steps.filter(({ id, parents }) => onBranch.has(id) && parents.every(({ kind }) => kind === 'base'));
}

/**
 * Puts files into every commit before the one that brings them. In a plan of the whole history that also holds for
 * commits inserted later. In a shorter one they start where it starts now, even if it is then made longer.
 */
export function backFill(plan: Plan, files: PathEdit[]): Plan {
  const first = firstSteps(plan);
  if (first[0] && !plan.scope.base) return addPatch(plan, first[0].id, { kind: 'fill', files, fromStart: true });
  return first.reduce((filled, { id }) => addPatch(filled, id, { kind: 'fill', files }), plan);
}

/** The paths that every first commit is given already. */
export function backFilledPaths(plan: Plan): Set<string> {
  const [first = [], ...others] = firstSteps(withFillsOnFirstSteps(plan)).map(({ patches = [] }) =>
    patches.flatMap((patch) => (patch.kind === 'fill' ? patch.files.map(({ path }) => path) : [])),
  );
  return new Set(first.filter((path) => others.every((paths) => paths.includes(path))));
}

/** The plan as it is replayed: each fill from the start sits on every first step, before that step's own patches. */
export function withFillsOnFirstSteps(plan: Plan): Plan {
  const fills = plan.steps.flatMap(({ patches = [] }) => patches.filter(isFromStart));
  if (!fills.length) return plan;
  const first = new Set(firstSteps(plan).map(({ id }) => id));
  const steps = plan.steps.map((step) => {
    const own = step.patches?.filter((patch) => !isFromStart(patch));
    if (first.has(step.id)) return { ...step, patches: [...fills, ...(own ?? [])] };
    return own ? { ...step, patches: own } : step;
  });
  return { ...plan, steps };
}
