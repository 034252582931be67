import { setAction, updateSteps } from './edit';
import { removeSteps } from './move';
import { setPatches } from './patches';
import type { Patch, Plan, Step, StepId } from './schema';

/** Whether a patch can go by itself. Those of a split or a move hold changes that the history had before. */
export function canTakeBack(step: Step, patch: Patch): boolean {
  if (patch.kind === 'edit' && patch.movedFrom) return false;
  return !step.partial || !('later' in patch) || patch.later === 'stay';
}

export function hasOwnEdits(step: Step): boolean {
  if (!step.source) return false;
  return (step.message !== undefined && !step.partial) || !!step.patches?.some((patch) => canTakeBack(step, patch));
}

/** Gives these commits their own message and files again. */
export function takeBackEdits(plan: Plan, ids: readonly StepId[]): Plan {
  const edited = plan.steps.filter((step) => ids.includes(step.id) && hasOwnEdits(step));
  const unworded = updateSteps(
    plan,
    edited.flatMap(({ id, partial }) => (partial ? [] : id)),
    ({ message: _message, ...step }) => ({
      ...step,
      action: step.action === 'reword' ? 'pick' : step.action,
    }),
  );
  return edited.reduce(
    (so, step) => setPatches(so, step.id, (patches) => patches.filter((patch) => !canTakeBack(step, patch))),
    unworded,
  );
}

const originOf = (patch: Patch): StepId | undefined => (patch.kind === 'edit' ? patch.movedFrom : undefined);

/**
 * Puts the commits of the `leaving` steps together again, with every commit that gave them a change or took one from
 * them. Half of a move would lose that change, or make it twice.
 */
export function takeBackMoves(plan: Plan, leaving: readonly StepId[]): Plan {
  const commitOf = new Map(plan.steps.map(({ id, source, partial }) => [id, partial && source ? source : id]));
  const groupOf = (id: StepId): string => commitOf.get(id) ?? id;
  const links = plan.steps.flatMap(({ id, patches = [] }) =>
    patches.flatMap((patch) => originOf(patch) ?? []).map((origin) => [groupOf(id), groupOf(origin)]),
  );
  const undone = new Set(leaving.map(groupOf));
  for (const group of undone)
    for (const link of links) if (link.includes(group)) link.forEach((end) => undone.add(end));

  const affected = plan.steps.filter(({ id }) => undone.has(groupOf(id)));
  const parts = affected.filter(({ id, partial }) => partial && id.startsWith('part-'));
  let whole = removeSteps(plan, new Set(parts.map(({ id }) => id)));
  for (const { id, action, partial, patches } of affected) {
    if (!patches) continue;
    whole = setPatches(whole, id, (own) => (partial ? [] : own.filter((patch) => !originOf(patch))));
    whole = updateSteps(whole, [id], ({ partial: _partial, ...step }) => step);
    // The drop was meant for what was left of the commit, not for what it gets back.
    if (partial && action === 'drop') whole = setAction(whole, [id], 'pick');
  }
  return whole;
}
