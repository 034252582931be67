import { groupOf, isMerge } from './graph';
import { tidyMessage } from './message';
import type { Action, Plan, Scope, Step, StepId } from './schema';

export function updateSteps(plan: Plan, ids: readonly StepId[], update: (step: Step) => Step): Plan {
  const wanted = new Set(ids);
  const steps = plan.steps.map((step) => (wanted.has(step.id) ? update(step) : step));
  return steps.some((step, n) => step !== plan.steps[n]) ? { ...plan, steps } : plan;
}

/** Dropping or folding a merge would take a whole side with it, out of sight. */
export function allowsAction(step: Step, action: Action): boolean {
  return !isMerge(step) || action === 'pick' || action === 'reword' || action === 'edit';
}

function withoutPatches({ patches: _patches, ...step }: Step): Step {
  return step;
}

export function setAction(plan: Plan, ids: readonly StepId[], action: Action): Plan {
  return updateSteps(plan, ids, (step) => {
    if (step.action === action || !allowsAction(step, action)) return step;
    // Back at "pick" a commit is as it was, unless its patches are all that it has.
    const isUnedited = action === 'pick' && step.action === 'edit' && step.source && !step.partial;
    const { upstream: _upstream, message, ...rest } = isUnedited ? withoutPatches(step) : step;
    if (!step.source || (step.partial && step.action !== 'reword')) return { ...step, action };
    if (action === 'pick' && !isUnedited && !step.partial && step.patches) return { ...step, action: 'edit' };
    // Only going from "reword" back to "pick" gives up a typed message.
    if (message === undefined || (action === 'pick' && step.action === 'reword')) return { ...rest, action };
    return { ...rest, message, action: action === 'pick' ? 'reword' : action };
  });
}

/** Sets the message of the commit that this step ends up in. `original` is what its first step's source says. */
export function setMessage(plan: Plan, id: StepId, text: string, original: string): Plan {
  const [first, ...folded] = groupOf(plan, id);
  if (!first) return plan;
  const of = folded.filter(({ action }) => action !== 'fixup').map((step) => step.id);
  return updateSteps(plan, [first.id], (step) => {
    if (of.length) return { ...step, joined: { of, message: text } };
    const { message: _message, ...rest } = step;
    if (!step.source) return { ...step, message: text };
    const same = tidyMessage(text) === tidyMessage(original);
    const action = step.action === 'pick' || step.action === 'reword' ? (same ? 'pick' : 'reword') : step.action;
    return same ? { ...rest, action } : { ...rest, action, message: text };
  });
}

export function setScope(plan: Plan, change: Partial<Scope>): Plan {
  return { ...plan, scope: { ...plan.scope, ...change } };
}

export function setFollows(plan: Plan, ref: string, follows: boolean): Plan {
  const others = plan.scope.follow.filter((name) => name !== ref);
  return setScope(plan, { follow: follows ? [...others, ref] : others });
}
