import { foldTargets, groupOf, isMerge, stepsById } from './graph';
import { keepJoinedMessages } from './joined-messages';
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

/** What "pick" comes to for a step: it never costs an edit, and the row goes on showing those. */
export function asPicked({ source, partial, patches, message }: Step): Action {
  if (!source || partial) return 'pick';
  if (patches) return 'edit';
  return message === undefined ? 'pick' : 'reword';
}

export function setAction(plan: Plan, ids: readonly StepId[], wanted: Action): Plan {
  const changed = updateSteps(plan, ids, (step) => {
    const action = wanted === 'pick' ? asPicked(step) : wanted;
    if (step.action === action || !allowsAction(step, action)) return step;
    const { upstream: _upstream, ...rest } = step;
    return { ...rest, action };
  });
  return keepJoinedMessages(plan, keepSquashesApart(plan, changed));
}

/** Where an edit has left a commit out, the oldest of its squashes takes its place. They would else join the commit below. */
export function keepSquashesApart(before: Plan, after: Plan): Plan {
  const targets = foldTargets(before);
  if (!targets.size) return after;
  const kept = stepsById(after.steps.filter(({ action }) => action !== 'drop'));
  const heirs = new Map<StepId, StepId>();
  for (const [id, target] of targets)
    if (target && !kept.has(target) && kept.has(id) && !heirs.has(target)) heirs.set(target, id);
  return updateSteps(after, [...heirs.values()], (step) => ({ ...step, action: asPicked(step) }));
}

/** Sets the message of the commit that this step ends up in. `original` is what its first step's source says. */
export function setMessage(plan: Plan, id: StepId, text: string, original: string): Plan {
  const [first, ...folded] = groupOf(plan, id);
  if (!first) return plan;
  const of = folded.filter(({ action }) => action !== 'fixup').map((step) => step.id);
  return updateSteps(plan, [first.id], (step) => {
    if (of.length) return { ...step, joined: { of, message: text } };
    const { message: _message, joined: _joined, ...rest } = step;
    if (!step.source) return { ...rest, message: text };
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
