import { useDeferredValue, useMemo } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { isTag } from '../../../app/model/git/refs';
import { useQuery } from '../../state/engine/use-query';
import { usePlan } from '../../state/plan';
import { usePreview } from '../../state/preview';
import { useRepository } from '../../state/repository';

export interface GraphSource {
  /** Names the graph to the engine. */
  graph: { tips: Oid[]; trunk: Oid | null; whole?: boolean };
  /** The full ref names on each commit. */
  labels: Map<Oid, string[]>;
  /** The commits that the plan is about. */
  planned: Set<Oid | null>;
}

/** The history as it is now, or as the plan would leave it. */
export function useGraphSource(side: 'now' | 'after'): GraphSource {
  const { refs, current, head } = useRepository();
  const plan = usePlan();
  const { branch } = plan.scope;
  // The graph can follow an edit a moment after the plan does.
  const steps = useDeferredValue(plan.steps);
  const preview = usePreview();
  const after = side === 'after' ? preview : null;
  const movedTags = useMemo(() => after?.moves.flatMap(({ name, to }) => (to && isTag(name) ? to : [])) ?? [], [after]);
  const { data: peeled } = useQuery('history.peel', movedTags.length ? { oids: movedTags } : null);

  return useMemo(() => {
    const commits = new Map(refs.map(({ name, commit }) => [name, commit]));
    if (current === 'HEAD') commits.set('HEAD', head);
    for (const { name, to } of after?.moves ?? [])
      commits.set(name, to && movedTags.includes(to) ? (peeled?.[movedTags.indexOf(to)] ?? null) : to);
    const labels = new Map<Oid, string[]>();
    for (const [name, commit] of commits) if (commit) labels.set(commit, [...(labels.get(commit) ?? []), name]);
    return {
      graph: { tips: [...labels.keys()], trunk: commits.get(branch) ?? null },
      labels,
      planned: new Set(after ? after.steps.map(({ commit }) => commit) : steps.map(({ source }) => source)),
    };
  }, [refs, current, head, branch, steps, after, movedTags, peeled]);
}
