import { foldTargets, isMerge } from './graph';
import type { Plan, StepId } from './schema';

/** The steps that move when these are taken: a commit brings what is squashed into it, and merges stay. */
export function movable(plan: Plan, ids: readonly StepId[]): StepId[] {
  const wanted = new Set<StepId | null | undefined>(ids);
  const targets = foldTargets(plan);
  const taken = plan.steps.filter((step) => wanted.has(step.id) && !isMerge(step));
  const leaders = new Set<StepId | null | undefined>(taken.map(({ id }) => id));
  return plan.steps.flatMap(({ id }) => (leaders.has(id) || leaders.has(targets.get(id)) ? id : []));
}

/**
 * Whether steps may land in a gap, gap 0 lying before the oldest step. Between a commit and its squashes, one would
 * take those over unasked.
 */
export function isOpenGap(plan: Plan, ids: readonly StepId[], gap: number): boolean {
  const targets = foldTargets(plan);
  if (ids.length && ids.every((id) => targets.has(id))) return true;
  const next = plan.steps.find(({ id, action }, at) => at >= gap && action !== 'drop' && !ids.includes(id));
  return !next || !targets.get(next.id);
}
