import { foldTargets, isMerge } from '../../../../app/model/plan/graph';
import type { Plan, StepId } from '../../../../app/model/plan/schema';

// A gap is the place between two steps. Gap 0 lies before the oldest.

/** The steps that move when these are taken: a commit brings what is squashed into it, and merges stay. */
export function movable(plan: Plan, ids: readonly StepId[]): StepId[] {
  const wanted = new Set<StepId | null | undefined>(ids);
  const targets = foldTargets(plan);
  const taken = plan.steps.filter((step) => wanted.has(step.id) && !isMerge(step));
  const leaders = new Set<StepId | null | undefined>(taken.map(({ id }) => id));
  return plan.steps.flatMap(({ id }) => (leaders.has(id) || leaders.has(targets.get(id)) ? id : []));
}

/** Whether steps may land in a gap. Between a commit and its squashes, one would take those over unasked. */
export function isOpenGap(plan: Plan, ids: readonly StepId[], gap: number): boolean {
  const targets = foldTargets(plan);
  if (ids.length && ids.every((id) => targets.has(id))) return true;
  const next = plan.steps.find(({ id, action }, at) => at >= gap && action !== 'drop' && !ids.includes(id));
  return !next || !targets.get(next.id);
}

/** The nearest gap, newer for +1 and older for -1, that puts the steps somewhere else than `from` does. */
export function nextGap(plan: Plan, ids: StepId[], from: number, direction: number): number {
  const passed = (gap: number): number => plan.steps.slice(0, gap).filter(({ id }) => !ids.includes(id)).length;
  for (let gap = from + direction; gap >= 0 && gap <= plan.steps.length; gap += direction) {
    if (passed(gap) !== passed(from) && isOpenGap(plan, ids, gap)) return gap;
  }
  return from;
}

/** The gap for a pointer that is `position` rows past the oldest step's edge. `ids` is empty for what is not yet in the plan. */
export function gapAt(plan: Plan, ids: readonly StepId[], position: number): number {
  const direction = position > plan.steps.findIndex(({ id }) => ids.includes(id)) + 1 ? 1 : -1;
  // Anywhere on another row means past that row, so that dropping on a neighbour swaps the two.
  const pastRow = direction > 0 ? Math.ceil(position - 0.3) : Math.floor(position + 0.3);
  let gap = ids.length ? pastRow : Math.round(position);
  while (gap > 0 && gap < plan.steps.length && !isOpenGap(plan, ids, gap)) gap += direction;
  return gap;
}

/** The step that the pointer is well inside of; null near an edge, which means the gap there. */
export function stepAt(plan: Plan, position: number): StepId | null {
  const isNearEdge = Math.abs(position - Math.round(position)) <= 0.2;
  return isNearEdge ? null : (plan.steps[Math.floor(position)]?.id ?? null);
}
