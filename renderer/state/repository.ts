import { create } from 'zustand';
import type { RepositoryState } from '../../app/api/contract';
import type { Oid } from '../../app/model/git/oid';
import { isBranch, isOldHistory } from '../../app/model/git/refs';
import { setScope } from '../../app/model/plan/edit';
import type { Plan } from '../../app/model/plan/schema';
import { sure } from '../../app/model/refusals/refusal';

interface RepositoryStore {
  /** Null on the welcome screen. */
  repository: RepositoryState | null;
  /** Rises whenever the repository changed. Pass it to `useQuery` for answers that depend on refs. */
  revision: number;
}

export const useRepositoryStore = create<RepositoryStore>(() => ({ repository: null, revision: 0 }));

/** For components that are shown only while a repository is open. */
export function useRepository(): RepositoryState {
  return sure(
    useRepositoryStore((store) => store.repository),
    'open repository',
  );
}

export function useRevision(): number {
  return useRepositoryStore((store) => store.revision);
}

export function setRepository(repository: RepositoryState): void {
  useRepositoryStore.setState(({ revision }) => ({ repository, revision: revision + 1 }));
}

/** In the window, other branches follow a rewrite until the user says otherwise. */
export function withFollowers(plan: Plan): Plan {
  const names = useRepositoryStore.getState().repository?.refs.map(({ name }) => name) ?? [];
  return setScope(plan, {
    follow: names.filter((name) => isBranch(name) && !isOldHistory(name) && name !== plan.scope.branch),
  });
}

/** A name for a commit: a branch if one is there, or else a server's branch or a tag. */
export function refAt(oid: Oid | null): string | undefined {
  const names = useRepositoryStore
    .getState()
    .repository?.refs.flatMap(({ name, commit }) => (commit === oid ? name : []));
  return oid ? (names?.find(isBranch) ?? names?.[0]) : undefined;
}
