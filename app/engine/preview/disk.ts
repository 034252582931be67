import { batchSizes, inBatches } from '../../git/objects/batches';
import { lostItsCrlf } from '../../git/objects/lost-crlf';
import type { ObjectStore } from '../../git/objects/store';
import { diffTrees } from '../../git/objects/tree-walk';
import type { FileChange } from '../../model/git/changes';
import { type Oid, sameEntry } from '../../model/git/oid';
import type { Rewrite } from '../../model/git/rewrite';
import { advice, type Warning } from '../../model/refusals/warning';
import { allBehaviours } from '../../model/rules/kinds';
import { movedPath, movesOf } from '../../model/rules/paths';
import { listOf, show } from '../../model/text/show';
import type { RuledHistory } from './ground';
import type { Question } from './run-steps';

/** The paths of the checked-out branch that change in the index alone: a removed file becomes untracked, and a CRLF file keeps its bytes. */
export async function leftOnDisk(
  { context: { merger, plan }, snapshot: { refs }, call }: Question,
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
  const changes = await diffTrees(store, today, await store.treeOf(move.to));
  const final = new Map(changes.map(({ path, to }) => [path, to]));
  for (const { path, to } of rules?.disk.tree ? await diffTrees(store, today, rules.disk.tree) : [])
    if (final.has(path) && sameEntry(final.get(path), to) && !rules?.disk.written.has(path)) left.push(path);
  if (plan.catchUp?.normalizes || rules?.maps.rules.some(({ change }) => change?.stage === 'endings')) {
    const moves = movesOf(allBehaviours(plan.rules));
    // One that moves too keeps its bytes at its new place.
    const converted = async ({ path, from, to }: FileChange): Promise<string[]> => {
      const now = to ? plan.catchUp && to : final.get(movedPath(path, moves));
      return from && now && from.mode === now.mode && (await lostItsCrlf(store, from, now)) ? [path] : [];
    };
    left.push(...(await inBatches(store, changes, call, 'Comparing files', converted, batchSizes.files)).flat());
  }
  return [...left, ...(graft?.removed.filter((path) => final.get(path) === null) ?? [])];
}

/** A file that is to keep its real text on disk is written all the same where steps, which end at `tip`, change it too. */
export async function realTextWarnings(
  store: ObjectStore,
  { rules }: RuledHistory,
  tip: Oid | null | undefined,
): Promise<Warning[]> {
  if (!rules?.disk.tree || !rules.disk.kept.length) return [];
  const changes = tip === undefined ? [] : await diffTrees(store, rules.disk.tree, await store.treeOf(tip));
  const edited = new Set(changes.map(({ path }) => path));
  const stays = rules.disk.kept.filter((path) => !edited.has(path)).map(show);
  const lost = rules.disk.kept.filter((path) => edited.has(path)).map(show);
  const staying = `On your disk, the real text stays in ${listOf(stays)}. Git will show that as a change: do not commit it.`;
  const leaving = `The plan's edits change ${listOf(lost)} too, so the real text leaves your disk there. Note it down first.`;
  return [
    ...(stays.length ? [advice('real-text-on-disk', staying)] : []),
    ...(lost.length ? [{ code: 'real-text-lost', message: leaving, harm: true }] : []),
  ];
}
