import { create } from 'zustand';
import type { Oid } from '../../app/model/git/oid';

export type CombinePage =
  'splice' | 'import' | 'graft' | 'merge' | 'test-merge' | 'compare' | 'branches' | 'rescue' | 'publish' | 'catch-up';

/** A commit, with the full name of the branch or tag by which it was chosen. */
export interface Chosen {
  oid: Oid;
  name?: string | undefined;
}

interface CombineStore {
  /** Null until the user chooses: the plan then says which page it came from. */
  page: CombinePage | null;
  /** What to merge. It stays while the user resolves a conflict or turns the merge into a test. */
  incoming: Chosen | null;
  /** Why it is merged. It stays while the plan has no merge commit to hold it, as with a fast-forward. */
  reason: string;
}

export const useCombine = create<CombineStore>(() => ({ page: null, incoming: null, reason: '' }));

export function showCombinePage(page: CombinePage): void {
  useCombine.setState({ page });
}
