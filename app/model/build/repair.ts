import type { GraphNode } from '../git/graph';
import type { Oid } from '../git/oid';
import type { StepId } from '../plan/schema';
import type { StepResult } from '../preview/types';
import { hasFailed, type BuildState } from './types';

/** Failing commits in a row, and the commit after them that builds again. Squashed, they are one that builds. */
export interface Repair {
  /** Oldest first. */
  failing: Oid[];
  mendedBy: Oid;
  /** The steps to squash. */
  steps: StepId[];
}

/** `nodes` are children first. Only commits that the plan's own steps make can be squashed, and no merge. */
export function findRepairs(
  nodes: readonly GraphNode[],
  results: readonly StepResult[],
  stateOf: (commit: Oid) => BuildState | null | undefined,
): Repair[] {
  const firstStep = new Map<Oid | null, StepId>();
  for (const { id, commit, follower } of results) if (!follower && !firstStep.has(commit)) firstStep.set(commit, id);
  const parentsOf = new Map(nodes.map(({ oid, parents }) => [oid, parents]));
  const children = new Map<Oid, number>();
  for (const parent of nodes.flatMap(({ parents }) => parents)) children.set(parent, (children.get(parent) ?? 0) + 1);

  return [...nodes].reverse().flatMap(({ oid: mendedBy }) => {
    const failing: Oid[] = [];
    const steps: StepId[] = [];
    for (let at = mendedBy; stateOf(mendedBy)?.status === 'passed';) {
      const [parent, merged] = parentsOf.get(at) ?? [];
      const step = firstStep.get(at);
      if (!step || !parent || merged || children.get(parent) !== 1) break;
      if (!firstStep.has(parent) || !hasFailed(stateOf(parent))) break;
      steps.unshift(step);
      failing.unshift((at = parent));
    }
    return failing.length ? { failing, mendedBy, steps } : [];
  });
}
