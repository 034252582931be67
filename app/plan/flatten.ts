import type { Oid } from '../objects/oid';
import { base, isMerge, onStep } from './graph';
import type { Plan, Step } from './schema';

/** Leaves out the merges and puts all other steps in one line, in the order of `sources` if one is given. */
export function flatten(plan: Plan, sources?: readonly Oid[]): Plan {
  const rank = new Map<Oid | null, number>(sources?.map((oid, n) => [oid, n]));
  const ordered = plan.steps
    .filter((step) => !isMerge(step))
    .sort((a, b) => (rank.get(a.source) ?? 0) - (rank.get(b.source) ?? 0));
  let head = base;
  const steps = ordered.map((step): Step => {
    const linked = { ...step, parents: [head] };
    head = onStep(step.id);
    return linked;
  });
  return { ...plan, steps, head };
}
