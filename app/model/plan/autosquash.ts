import { addTo } from '../collections/groups';
import { isMerge, layOut } from './graph';
import { insertSteps, removeSteps } from './move';
import type { Action, Plan, Step, StepId } from './schema';

/** How a subject says that its commit is meant to be joined to another. */
export const foldMarker = /^(fixup|squash|amend)!/;

const actions: Record<string, Action> = { fixup: 'fixup', squash: 'squash', amend: 'amend' };

/** Puts each `fixup!`, `squash!` and `amend!` commit after the one that it names, as `git rebase --autosquash` does. */
export function autosquash(plan: Plan, subjectOf: (step: Step) => string): Plan {
  const earlier: { step: Step; subject: string }[] = [];
  const foldedInto = new Map<StepId, Step[]>();
  const moved = new Set<StepId>();
  for (const { step } of layOut(plan.steps, plan.head)) {
    if (step.action === 'drop') continue;
    const subject = subjectOf(step);
    const [, marker = '', name = ''] =
      /^(fixup|squash|amend)! (?:\s*(?:fixup|squash|amend)! )*\s*(.*)$/s.exec(subject) ?? [];
    const action = step.action === 'pick' && !isMerge(step) ? actions[marker] : undefined;
    const target =
      action &&
      (earlier.find((other) => other.subject === name) ??
        earlier.find((other) => /^[0-9a-f]{4,}$/i.test(name) && other.step.source?.startsWith(name.toLowerCase())) ??
        earlier.find((other) => other.subject.startsWith(name)));
    if (action && target) {
      addTo(foldedInto, target.step.id, { ...step, action });
      moved.add(step.id);
    }
    earlier.push({ step, subject });
  }

  // A fixup can name another fixup by its id, and then comes directly after that one.
  const chain = (id: StepId): Step[] => (foldedInto.get(id) ?? []).flatMap((step) => [step, ...chain(step.id)]);
  let result = moved.size ? removeSteps(plan, moved) : plan;
  for (const id of foldedInto.keys()) if (!moved.has(id)) result = insertSteps(result, id, chain(id));
  return result;
}
