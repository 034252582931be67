import { useMemo } from 'react';
import { type AskedEdit, askedEdits } from '../../app/model/plan/asked';
import type { Plan, StepId } from '../../app/model/plan/schema';
import { historyRows } from '../../app/model/rows/history-rows';
import { movedSteps } from '../../app/model/rows/moved';
import { useCommitStore } from './commits';
import { useQuery } from './engine/use-query';

/** What the user has asked of single commits, in words. */
export function useAskedEdits(plan: Plan): AskedEdit[] {
  const commits = useCommitStore((store) => store.commits);
  const { tip, start } = plan.scope;
  // The Edit screen, which keeps the whole history, may not have been opened since the branch moved.
  const { data: range } = useQuery('browse.range', tip ? { tip, start } : null);
  return useMemo(() => {
    const moved = range ? movedSteps(historyRows(range, tip), plan) : new Set<StepId>();
    return askedEdits(plan, moved, (oid) => commits.get(oid)?.subject ?? '');
  }, [plan, range, tip, commits]);
}
