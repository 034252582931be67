import { diffTrees } from '../../git/objects/tree-walk';
import type { Oid } from '../../model/git/oid';
import type { StepConflict } from '../../model/preview/types';
import { movedPath } from '../../model/rules/paths';
import type { TreeRules } from '../rules/tree-rules';
import { type AnsweredMerge, applyAnswers, type MergeContext } from './apply-answers';
import type { Beneath } from './point';
import type { Source } from './sources';

// Where a rule's range begins or ends, the cleaned commit holds more than its own change: files go, come back or move.
// That belongs to the place, not to the commit, which steps can drop, move or revert. So the two are replayed apart.

/** A step's source, with both of its sides as the rules of its new place leave them. */
export async function sourceUnder(rules: TreeRules, { commit, baseTree, ...source }: Source): Promise<Source> {
  return { ...source, commit: { ...commit, tree: await rules.map(commit.tree) }, baseTree: await rules.map(baseTree) };
}

/** The point where other rules take over, as it is without any. */
export interface RangeEnd {
  leaving: TreeRules;
  entering: TreeRules;
  plainTree: Oid;
  /** The unanswered conflicts, for which that tree has stand-ins. */
  open: readonly StepConflict[];
}

/** The tree beneath a step, as the step's own rules would have left it. */
export async function crossRangeEnd(context: MergeContext, end: RangeEnd, beneath: Beneath): Promise<AnsweredMerge> {
  const { merger, signal } = context;
  const { leaving, entering, plainTree, open } = end;
  const input = {
    base: await entering.mapAgain(await leaving.map(plainTree)),
    placed: await entering.mapAgain(beneath.carriedTree),
    applied: await entering.map(plainTree),
  };
  const sides = { input, placedCommit: beneath.parents[0] ?? null, appliedCommit: null };
  const { tree, conflicts } = await applyAnswers(context, await merger.merge(input, signal), sides);

  // A conflict that a rule hid needs its answer after all where the file comes back.
  const changes = await diffTrees(merger.repository.store, input.base, input.applied);
  const moved = new Set(changes.map(({ from }) => from?.oid));
  const returning = new Set(changes.flatMap(({ path, to }) => (to && !moved.has(to.oid) ? path : [])));
  const hidden = open.filter(({ files }) => files.some(({ path }) => returning.has(movedPath(path, entering.moves))));
  return { tree, conflicts: [...hidden, ...conflicts] };
}
