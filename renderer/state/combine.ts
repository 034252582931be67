import { create } from 'zustand';
import type { Oid } from '../../app/model/git/oid';

export type TaskName =
  'splice' | 'import' | 'graft' | 'merge' | 'test-merge' | 'compare' | 'branches' | 'rescue' | 'publish';

/** A commit, with the full name of the branch or tag by which it was chosen. */
export interface Chosen {
  oid: Oid;
  name?: string | undefined;
}

interface TaskStore {
  /** Null until the user chooses: the plan then says which task it came from. */
  task: TaskName | null;
  /** What to merge. It stays while the user resolves a conflict or turns the merge into a test. */
  incoming: Chosen | null;
}

export const useCombine = create<TaskStore>(() => ({ task: null, incoming: null }));

export function showTask(task: TaskName): void {
  useCombine.setState({ task });
}
