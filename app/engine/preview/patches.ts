import { editTree } from '../../git/objects/tree-edit';
import type { Oid } from '../../model/git/oid';
import type { Patch, Step } from '../../model/plan/schema';
import { type AnsweredMerge, applyAnswers, type MergeContext, type Sides } from './apply-answers';
import { fillIn, type Fills } from './fills';

/** Puts the user's edits, and files from a folder, into a tree. */
export async function applyPatches(
  context: MergeContext,
  start: Oid,
  patches: Patch[],
  sides: Omit<Sides, 'input'>,
): Promise<AnsweredMerge> {
  const { merger, signal } = context;
  const { store } = merger.repository;
  const result: AnsweredMerge = { tree: start, conflicts: [] };
  for (const patch of patches) {
    if (patch.kind === 'folder') result.tree = await editTree(store, store.emptyTree, patch.files);
    if (patch.kind === 'untrack')
      result.tree = await editTree(
        store,
        result.tree,
        patch.paths.map((path) => ({ path, entry: null })),
      );
    if (patch.kind !== 'edit') continue;
    const withSide = async (side: 'from' | 'to'): Promise<Oid> => {
      const edits = patch.files.map((file) => ({ path: file.path, entry: file[side] }));
      const tree = await editTree(store, result.tree, edits);
      return context.throughRules?.(tree) ?? tree;
    };
    const input = { base: await withSide('from'), placed: result.tree, applied: await withSide('to') };
    const { tree, conflicts } = await applyAnswers(context, await merger.merge(input, signal), { ...sides, input });
    result.tree = tree;
    result.conflicts.push(...conflicts);
  }
  return result;
}

/** Puts what only this commit holds on top of the tree that later commits build on: a folder's files, fills, then edits. */
export async function addOwnFiles(
  context: MergeContext,
  group: Step[],
  carried: Oid,
  fills: Fills,
  placedCommit: Oid | null,
): Promise<AnsweredMerge & { fills: Fills }> {
  const all = group.flatMap(({ patches = [] }) => patches);
  const folder = all.findLastIndex((patch) => patch.kind === 'folder' && patch.later === 'stay');
  const isOwn = (patch: Patch): boolean => patch.kind === 'edit' && patch.later === 'stay';
  const sides = { placedCommit, appliedCommit: group[0]?.source ?? null };
  // A folder replaces everything, so what was patched after it has to go on top once more.
  const base = await applyPatches(
    context,
    carried,
    folder < 0 ? [] : all.slice(folder).filter((patch) => !isOwn(patch)),
    sides,
  );
  const filled = await fillIn(context.merger.repository.store, carried, base.tree, fills);
  const { tree, conflicts } = await applyPatches(context, filled.tree, all.slice(folder + 1).filter(isOwn), sides);
  return { tree, conflicts: [...base.conflicts, ...conflicts], fills: filled.fills };
}
