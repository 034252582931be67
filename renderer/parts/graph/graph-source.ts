import { useMemo } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { isTag } from '../../../app/model/git/refs';
import { useQuery } from '../../state/engine/use-query';
import { usePlanPart } from '../../state/plan';
import { usePreview } from '../../state/preview';
import { useRepository } from '../../state/repository';

export interface GraphSource {
  /** Names the graph to the engine. */
  graph: { tips: Oid[]; trunk: Oid | null; whole?: boolean };
  /** The full ref names on each commit. */
  labels: Map<Oid, string[]>;
}

/** The history as it is now, or as the plan would leave it. */
export function useGraphSource(side: 'now' | 'after'): GraphSource {
  const { refs, current, head } = useRepository();
  const { branch } = usePlanPart('scope');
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
    };
  }, [refs, current, head, branch, after, movedTags, peeled]);
}
