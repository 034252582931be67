import type { Oid } from '../objects/oid';
import { editTree } from '../objects/tree-edit';
import type { Patch, Step } from '../plan/schema';
import { fillIn, type Fills } from './fills';
import { settle, type MergeContext, type Settled, type Sides } from './settle';

/** Puts the user's edits, and files from a folder, into a tree. */
export async function applyPatches(
  context: MergeContext,
  start: Oid,
  patches: Patch[],
  sides: Omit<Sides, 'input'>,
): Promise<Settled> {
  const { merger, signal } = context;
  const { store } = merger.repository;
  const result: Settled = { tree: start, conflicts: [] };
  for (const patch of patches) {
    if (patch.kind === 'folder') result.tree = await editTree(store, store.emptyTree, patch.files);
    if (patch.kind !== 'edit') continue;
    const withSide = (side: 'from' | 'to'): Promise<Oid> =>
      editTree(
        store,
        result.tree,
        patch.files.map((file) => ({ path: file.path, entry: file[side] })),
      );
    const input = { base: await withSide('from'), placed: result.tree, applied: await withSide('to') };
    const { tree, conflicts } = await settle(context, await merger.merge(input, signal), { ...sides, input });
    result.tree = tree;
    result.conflicts.push(...conflicts);
  }
  return result;
}

/** Puts what only this commit holds on top of the tree that later commits build on: a folder's files, fills, then edits. */
export async function dress(
  context: MergeContext,
  group: Step[],
  carried: Oid,
  fills: Fills,
  placedCommit: Oid | null,
): Promise<Settled & { fills: Fills }> {
  const own = group.flatMap(({ patches = [] }) =>
    patches.filter((patch) => 'later' in patch && patch.later === 'stay'),
  );
  const afterFolder = own.findLastIndex(({ kind }) => kind === 'folder') + 1;
  const sides = { placedCommit, appliedCommit: group[0]?.source ?? null };
  const { tree } = await applyPatches(context, carried, own.slice(Math.max(0, afterFolder - 1), afterFolder), sides);
  const filled = await fillIn(context.merger.repository.store, carried, tree, fills);
  return { ...(await applyPatches(context, filled.tree, own.slice(afterFolder), sides)), fills: filled.fills };
}
