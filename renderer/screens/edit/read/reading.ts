import { create } from 'zustand';
import type { Oid } from '../../../../app/model/git/oid';
import type { StepId } from '../../../../app/model/plan/schema';
import { showCommit } from '../../../state/view';
import { editFiles } from '../files/open';

export type FileView = 'diff' | 'hunks' | 'blame' | 'history';

interface ReadingStore {
  view: FileView;
  /** The file that the user chose last. It stays chosen in every commit that has it. */
  path: string | undefined;
  /** The file that is shown, if the commit has it. */
  shown: string | undefined;
  /** The line that "Who wrote it" is at. */
  line: { commit: Oid; path: string; number: number } | undefined;
  /** Whether the list has all the commit's files, and not only those that it changes. */
  showsAll: boolean;
}

export const useReading = create<ReadingStore>(() => ({
  view: 'diff',
  path: undefined,
  shown: undefined,
  line: undefined,
  showsAll: false,
}));

/** Goes to the change that a commit made to a file. */
export function showChange(commit: Oid, path: string, number?: number): void {
  useReading.setState({ view: 'diff', path, showsAll: false, line: number ? { commit, path, number } : undefined });
  showCommit(commit);
}

/** Opens the file editor where the user is looking. */
export function editShownFile(id: StepId): void {
  const { shown, line } = useReading.getState();
  editFiles(id, shown, line?.path === shown && String(line?.commit) === id ? line?.number : undefined);
}
