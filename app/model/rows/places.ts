import { isOpenGap } from '../plan/movable';
import type { Plan, Scope, StepId } from '../plan/schema';
import type { Row, Rows } from './rows';

/** Where something dragged would land: just `before` (older than) a row, just `after` it, or `into` it. */
export interface Place {
  key: StepId;
  side: 'before' | 'after' | 'into';
}

/** The share of a row's height, at either edge, that means the gap there. */
const edge = 0.28;

/** Whether a row can be moved or be moved past. A branch that is put on a new base leaves its older commits behind. */
export function isEditable({ step, side }: Row, { base, onto }: Scope): boolean {
  return !!step || (side !== 'other' && base === onto);
}

/** The place for a pointer that is `position` rows past the newest row's outer edge. */
export function placeAt({ all }: Rows, plan: Plan, position: number): Place | null {
  const exact = Math.max(0, Math.min(all.length - 0.01, position));
  const [index, within] = [Math.floor(exact), exact % 1];
  const row = all.find((each, at) => at >= index && isEditable(each, plan.scope));
  if (!row) return plan.steps[0] ? { key: plan.steps[0].id, side: 'before' } : null;
  if (row !== all[index] || within < edge) return { key: row.key, side: 'after' };
  return { key: row.key, side: within > 1 - edge ? 'before' : 'into' };
}

/** The commits that the plan must hold for something to land in a place. */
export function neededFor({ key, side }: Place, { base }: Scope): StepId[] {
  return side === 'after' && key === String(base) ? [] : [key];
}

/** The gap of the plan for a place that it holds, passing over gaps in which these steps may not land. */
export function gapOf(plan: Plan, ids: readonly StepId[], { key, side }: Place): number {
  const direction = side === 'before' ? -1 : 1;
  let gap = plan.steps.findIndex(({ id }) => id === key) + (side === 'before' ? 0 : 1);
  while (gap > 0 && gap < plan.steps.length && !isOpenGap(plan, ids, gap)) gap += direction;
  return gap;
}

/** The nearest place, newer for +1 and older for -1, that puts the steps somewhere else than `from` does. */
export function nextPlace(rows: Rows, plan: Plan, ids: readonly StepId[], from: Place, direction: number): Place {
  const side = direction > 0 ? 'after' : 'before';
  const isOpen = ({ key, step }: Row): boolean =>
    !step || isOpenGap(plan, ids, plan.steps.findIndex(({ id }) => id === key) + (direction > 0 ? 1 : 0));
  const first = rows.indexOf(from.key) - (from.side === side ? direction : 0);
  for (let at = first, row = rows.all[at]; row; row = rows.all[(at -= direction)])
    if (isEditable(row, plan.scope) && !ids.includes(row.key) && isOpen(row)) return { key: row.key, side };
  return from;
}
