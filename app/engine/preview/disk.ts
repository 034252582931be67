import { diffTrees } from '../../git/objects/tree-walk';
import { sameEntry } from '../../model/git/oid';
import type { Rewrite } from '../../model/git/rewrite';
import type { RuledHistory } from './ground';
import type { Question } from './run-steps';

/** The paths of the checked-out branch that change in the index alone: a removed file becomes untracked, and a CRLF file keeps its bytes. */
export async function leftOnDisk(
  { context: { merger, plan }, snapshot: { refs } }: Question,
  { rules, graft }: RuledHistory,
  { moves }: Rewrite,
  untracked: readonly string[],
): Promise<string[]> {
  const { store } = merger.repository;
  const move = moves.find(({ name }) => name === refs.current);
  if (!move) return [];
  const left = [...untracked, ...plan.absorbed];
  if (!move.from || (!rules?.disk.tree && !graft)) return left;

  const today = await store.treeOf(move.from);
  const final = new Map((await diffTrees(store, today, await store.treeOf(move.to))).map(({ path, to }) => [path, to]));
  for (const { path, to } of rules?.disk.tree ? await diffTrees(store, today, rules.disk.tree) : [])
    if (final.has(path) && sameEntry(final.get(path), to) && !rules?.disk.written.has(path)) left.push(path);
  return [...left, ...(graft?.removed.filter((path) => final.get(path) === null) ?? [])];
}
