import type { Oid } from '../git/oid';
import { base, onCommit, onStep, stepId } from '../plan/graph';
import type { Plan, Step } from '../plan/schema';

export const mergeStepId = stepId('merge');

export const mergeStepOf = (plan: Plan): Step | undefined => plan.steps.find(({ id }) => id === mergeStepId);

/** A plan on the same branch that changes nothing. It keeps the answers to conflicts, which may be needed again. */
function cleared(plan: Plan): Plan {
  const { tip } = plan.scope;
  const scope = { ...plan.scope, start: tip, base: tip, onto: tip, follow: [], keepOld: false };
  return { ...plan, scope, rules: [], steps: [], head: base, placements: [], absorbed: [] };
}

export function fastForward(plan: Plan, to: Oid): Plan {
  const empty = cleared(plan);
  return { ...empty, scope: { ...empty.scope, onto: to } };
}

export function merge(plan: Plan, other: Oid, message: string): Plan {
  const step: Step = { id: mergeStepId, action: 'pick', source: null, parents: [base, onCommit(other)], message };
  return { ...cleared(plan), steps: [step], head: onStep(mergeStepId) };
}

/** The merge is made beside the branch, which stays where it is. With `saveAs`, a new branch holds it. */
export function testMerge(plan: Plan, other: Oid, message: string, saveAs: string | null): Plan {
  const placements = saveAs ? [{ ref: saveAs, from: null, to: onStep(mergeStepId) }] : [];
  return { ...merge(plan, other, message), head: base, placements };
}
