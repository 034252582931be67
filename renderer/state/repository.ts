import { create } from 'zustand';
import type { RepositoryState } from '../../app/api/contract';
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
