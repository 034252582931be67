import type { Merger } from '../../engine/merge/merger';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt } from '../../git/objects/tree-walk';
import type { Oid } from '../../model/git/oid';
import { sure } from '../../model/refusals/refusal';

/** Two trees or commits. Without `from`, a commit and its first parent. */
interface Change {
  from?: Oid | undefined;
  to: Oid;
}

/**
 * The trees before and after some changes, made one after the other and with none that lay between them. The `mixed`
 * files need a change from between, and so are given as the last of the changes left them.
 */
export async function combineChanges(
  merger: Merger,
  changes: Change[],
  signal?: AbortSignal,
): Promise<{ from: Oid; to: Oid; mixed: string[] }> {
  const { store } = merger.repository;
  const mixed = new Set<string>();
  let first: Oid | undefined;
  let placed: Oid | undefined;
  for (const { from, to } of changes) {
    const parent = from ?? (await store.commit(to)).parents[0];
    const base = await store.asTree(parent && (await store.info(parent)) ? parent : null);
    const applied = await store.asTree(to);
    first ??= base;
    if (!placed || placed === base) {
      placed = applied;
      continue;
    }
    const { tree, conflicts } = await merger.merge({ base, placed, applied }, signal);
    const edits = conflicts.map(async ({ path }) => ({ path, entry: await entryAt(store, applied, path) }));
    placed = conflicts.length ? await editTree(store, tree, await Promise.all(edits)) : tree;
    for (const { path } of conflicts) mixed.add(path);
  }
  return { from: sure(first, 'first change'), to: sure(placed, 'last change'), mixed: [...mixed] };
}
