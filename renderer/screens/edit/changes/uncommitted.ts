import { useEffect } from 'react';
import { create } from 'zustand';
import type { ResultOf } from '../../../../app/api/contract';
import { absorbedChanges, absorbedUnrecorded } from '../../../../app/model/plan/patches';
import { useQuery } from '../../../state/engine/use-query';
import { usePlan } from '../../../state/plan';
import { usePreview } from '../../../state/preview';
import { useRevision } from '../../../state/repository';
import { useVisits } from '../../../ui/use-visits';

type Work = ResultOf<'changes.uncommitted'>;

const useStore = create<{ all: Work; staged: Work; onlyStaged: boolean }>(() => ({
  all: null,
  staged: null,
  onlyStaged: false,
}));

const counted = ({ all, staged, onlyStaged }: ReturnType<typeof useStore.getState>): Work =>
  (onlyStaged && staged) || (all ?? staged);

export function useUncommitted(): Work {
  return useStore(counted);
}

export function currentUncommitted(): Work {
  return counted(useStore.getState());
}

/** Null unless it makes a difference whether only what is staged counts. */
export function useOnlyStaged(): boolean | null {
  return useStore(({ all, staged, onlyStaged }) => (all && staged && all.to !== staged.to ? onlyStaged : null));
}

export function setOnlyStaged(onlyStaged: boolean): void {
  useStore.setState({ onlyStaged });
}

/** Looks at the files on disk again whenever the user comes back to the window, as they do from their editor. */
export function useWatchUncommitted(): void {
  const plan = usePlan();
  const tip = usePreview()?.tip ?? null;
  const visits = useVisits();
  const absorbed = absorbedUnrecorded(plan);
  const params = {
    branch: plan.scope.branch,
    taken: absorbedChanges(plan),
    absorbed,
    planned: absorbed.length ? tip : null,
  };
  const revision = `${useRevision()} ${visits}`;
  const { latest: all = null } = useQuery('changes.uncommitted', { ...params, all: true }, revision);
  const { latest: first = null } = useQuery('changes.uncommitted', params, revision);
  useEffect(() => useStore.setState({ all, staged: first?.staged ? first : null }), [all, first]);
}
