import { addTo } from '../collections/groups';
import type { Oid } from '../git/oid';
import { isBranch } from '../git/refs';
import type { Plan } from '../plan/schema';
import type { PlanRows } from './plan-rows';

/** The refs on each row of a plan: where the plan takes them, or else where they are today. */
export function plannedLabels(today: ReadonlyMap<Oid, string[]>, plan: Plan, rows: PlanRows): Map<string, string[]> {
  const { branch, follow } = plan.scope;
  const placed = new Map([[branch, plan.head], ...plan.placements.map(({ ref, to }) => [ref, to] as const)]);
  const labels = new Map<string, string[]>();
  for (const [name, target] of placed) addTo(labels, rows.keyOf(target) ?? '', name);
  for (const [commit, names] of today)
    for (const name of names.filter((each) => !placed.has(each)))
      addTo(labels, (isBranch(name) && follow.includes(name) ? rows.anchorOf(commit) : commit) ?? '', name);
  return labels;
}
