import type { ObjectStore } from '../../git/objects/store';
import { throwawayCommit } from '../../git/objects/throwaway';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt } from '../../git/objects/tree-walk';
import { mergeBase } from '../../git/repository/ancestry';
import type { Conflict } from '../../model/conflict/conflict';
import type { PathEdit } from '../../model/git/changes';
import { isFile, type Entry, type Oid } from '../../model/git/oid';
import type { MergeResult } from '../merge/merge-tree-output';
import { applyAnswers, type MergeContext, type AnsweredMerge, type Sides } from './apply-answers';

/** What Git makes of some parents by itself, with the last two commits that it merged. */
interface AutoMerge extends MergeResult {
  placed: Oid | null;
  applied: Oid | null;
}

const neutralLabel = 'respin-merge-side';

/**
 * Makes a merge on new parents. What a person did in the old merge, which is its difference from Git's automatic
 * merge of the old parents, is carried onto the automatic merge of the new ones.
 */
export async function replayMerge(context: MergeContext, source: Oid | null, parents: Oid[]): Promise<AnsweredMerge> {
  const { store } = context.merger.repository;
  const commit = source ? await store.commit(source) : null;
  const treesOf = async (commits: Oid[]): Promise<string> =>
    (await Promise.all(commits.map((oid) => store.treeOf(oid)))).join();
  if (commit && (await treesOf(commit.parents)) === (await treesOf(parents)))
    return { tree: commit.tree, conflicts: [] };

  const fresh = await autoMerge(context, parents);
  if (!commit) return applyAnswers(context, fresh, await sidesOf(context, fresh));
  const old = await autoMerge(context, commit.parents);

  const asResolved = async (conflict: Conflict): Promise<PathEdit[]> => [
    ...conflict.setAside.map((path) => ({ path, entry: null })),
    ...(await Promise.all(
      conflict.files.map(async ({ path }) => ({ path, entry: await entryAt(store, commit.tree, path) })),
    )),
  ];
  const oldEdits: PathEdit[] = [];
  const freshEdits: PathEdit[] = [];
  const open: Conflict[] = [];
  for (const conflict of old.conflicts) {
    oldEdits.push(...conflict.setAside.map((path) => ({ path, entry: null })));
    if (hasMarkers(conflict))
      oldEdits.push({ path: conflict.path, entry: await relabelled(store, old, conflict.path) });
  }
  for (const conflict of fresh.conflicts) {
    const before = old.conflicts.find(({ path }) => path === conflict.path);
    const resolved = await asResolved(conflict);
    const carried =
      before?.key === conflict.key
        ? resolved
        : before && hasMarkers(before) && hasMarkers(conflict)
          ? await carryResolution(context, conflict.path, old, fresh, commit.tree)
          : null;
    if (carried) freshEdits.push(...carried);
    else open.push(conflict);
    // With base and old merge alike at these paths, the last merge below leaves them as they are settled here.
    oldEdits.push(...resolved);
  }

  const freshTree = await editTree(store, fresh.tree, freshEdits);
  const first = open.length
    ? await applyAnswers(context, { tree: freshTree, conflicts: open }, await sidesOf(context, fresh))
    : { tree: freshTree, conflicts: [] };
  const input = { base: await editTree(store, old.tree, oldEdits), placed: first.tree, applied: commit.tree };
  const sides = { input, placedCommit: parents[0] ?? null, appliedCommit: source };
  const second = await applyAnswers(context, await context.merger.merge(input, context.signal), sides);
  return { tree: second.tree, conflicts: [...first.conflicts, ...second.conflicts] };
}

async function autoMerge({ merger, signal }: MergeContext, [first, ...others]: Oid[]): Promise<AutoMerge> {
  const { store } = merger.repository;
  let result: AutoMerge = { tree: await store.treeOf(first), conflicts: [], placed: null, applied: null };
  for (const applied of others) {
    const placed =
      result.placed && result.applied ? throwawayCommit(store, result.tree, [result.placed, result.applied]) : first;
    if (!placed) break;
    const { tree, conflicts } = await merger.mergeCommits(placed, applied, signal);
    result = { tree, conflicts: [...result.conflicts, ...conflicts], placed, applied };
  }
  return result;
}

async function sidesOf({ merger: { repository } }: MergeContext, { placed, applied }: AutoMerge): Promise<Sides> {
  const { store } = repository;
  const base = await store.treeOf(placed && applied && (await mergeBase(repository, placed, applied)));
  const input = { base, placed: await store.treeOf(placed), applied: await store.treeOf(applied) };
  return { input, placedCommit: placed, appliedCommit: applied };
}

function hasMarkers({ kind, files }: Conflict): boolean {
  return (kind === 'content' || kind === 'add/add') && files.length === 1;
}

/** The file with its markers, less the commit ids in them, which differ between the old merge and the new. */
async function relabelled(store: ObjectStore, merge: AutoMerge, path: string): Promise<Entry | null> {
  const entry = await entryAt(store, merge.tree, path);
  if (!entry || !isFile(entry)) return entry;
  const text = (await store.blob(entry.oid)).toString('latin1');
  const neutral = text.replace(new RegExp(`([<>] )(${merge.placed}|${merge.applied})`, 'g'), `$1${neutralLabel}`);
  return { mode: entry.mode, oid: store.write('blob', Buffer.from(neutral, 'latin1')) };
}

/** The old resolution, if the file changed only away from its conflicts and gained no new one. */
async function carryResolution(
  { merger, signal }: MergeContext,
  path: string,
  old: AutoMerge,
  fresh: AutoMerge,
  resolvedTree: Oid,
): Promise<PathEdit[] | null> {
  const { store } = merger.repository;
  const alone = (entry: Entry | null): Promise<Oid> => editTree(store, store.emptyTree, [{ path, entry }]);
  const input = {
    base: await alone(await relabelled(store, old, path)),
    placed: await alone(await relabelled(store, fresh, path)),
    applied: await alone(await entryAt(store, resolvedTree, path)),
  };
  const { tree, conflicts } = await merger.merge(input, signal);
  const entry = await entryAt(store, tree, path);
  if (conflicts.length || (entry && isFile(entry) && (await store.blob(entry.oid)).includes(neutralLabel))) return null;
  return [{ path, entry }];
}
