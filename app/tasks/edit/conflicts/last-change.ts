import { commitInfo } from '../../../git/history/commit-info';
import { entryAt } from '../../../git/objects/tree-walk';
import type { Repository } from '../../../git/repository/repository';
import { isOid, type Oid } from '../../../model/git/oid';

export interface LineRange {
  /** From 1, as Git counts lines. */
  first: number;
  count: number;
}

/** The newest commit, of those that `commit` reaches, to have changed these lines. Null unless `blob` is its file. */
export async function lastChange(
  { store }: Repository,
  { commit, path, blob }: { commit: Oid; path: string; blob: Oid },
  { first, count }: LineRange,
  signal: AbortSignal,
): Promise<{ oid: Oid; subject: string } | null> {
  if ((await entryAt(store, await store.treeOf(commit), path))?.oid !== blob) return null;
  const args = ['blame', '--incremental', '--no-textconv', `-L${first},+${count}`, commit, '--', path];
  // Blame goes back in time, and reports each commit as it finds it. Where it cannot tell, nothing is said.
  const [newest] = (await (await store.git()).text(args, { expect: 'any', signal })).split(' ', 1);
  return isOid(newest) ? { oid: newest, subject: (await commitInfo(store, newest)).subject } : null;
}
