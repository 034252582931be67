import { useEffect } from 'react';
import { create } from 'zustand';
import type { ResultOf } from '../../../../app/api/contract';
import { useQuery } from '../../../state/engine/use-query';
import { usePlan } from '../../../state/plan';
import { usePreview } from '../../../state/preview';
import { useRevision } from '../../../state/repository';
import { useVisits } from '../../../ui/use-visits';

const useStore = create<{ work: ResultOf<'changes.uncommitted'> }>(() => ({ work: null }));

export function useUncommitted(): ResultOf<'changes.uncommitted'> {
  return useStore((store) => store.work);
}

/** Looks at the files on disk again whenever the user comes back to the window, as they do from their editor. */
export function useWatchUncommitted(): void {
  const { scope, absorbed } = usePlan();
  const tip = usePreview()?.tip ?? null;
  const visits = useVisits();
  const params = { branch: scope.branch, absorbed, planned: absorbed.length ? tip : null };
  const { latest = null } = useQuery('changes.uncommitted', params, `${useRevision()} ${visits}`);
  useEffect(() => useStore.setState({ work: latest }), [latest]);
}
