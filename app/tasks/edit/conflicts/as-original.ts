import type { Merger } from '../../../engine/merge/merger';
import { readable } from '../../../git/objects/commit-text';
import { editTree } from '../../../git/objects/tree-edit';
import { diffTrees, entryAt } from '../../../git/objects/tree-walk';
import type { Answer } from '../../../model/conflict/schema';
import type { FileChange } from '../../../model/git/changes';
import { ancestorsIn, type GraphNode } from '../../../model/git/graph';
import { isTree, sameEntry, type Entry, type Oid } from '../../../model/git/oid';
import { onStep, stepsById, stepsUnder } from '../../../model/plan/graph';
import type { Plan, Step, StepId } from '../../../model/plan/schema';
import { subjectOf } from '../../../model/text/show';

export interface OriginalAnswer {
  answer: Answer;
  commit: Oid;
  subject: string;
  /** Whether edits that the plan holds were made to the original's files. */
  withEdits: boolean;
}

/**
 * The files as the original history had them at the point where the same commits had changed them as have by this
 * step of the plan, with the plan's own edits made to them. Null where there was no such point, or where an edit would
 * be lost. `range` is the original history, children first.
 */
export async function answerAsOriginal(
  merger: Merger,
  plan: Plan,
  range: readonly GraphNode[],
  afterRules: (commit: Oid) => Oid,
  step: StepId,
  paths: string[],
): Promise<OriginalAnswer | null> {
  const { store } = merger.repository;
  const entriesAt = async (commit: Oid | null | undefined): Promise<(Entry | null)[]> => {
    const tree = await store.treeOf(commit && afterRules(commit));
    return Promise.all(paths.map((path) => entryAt(store, tree, path)));
  };
  const differ = async (a: Oid | null | undefined, b: Oid | null | undefined): Promise<boolean> => {
    const [before, after] = await Promise.all([entriesAt(a), entriesAt(b)]);
    return before.some((entry, n) => !sameEntry(entry, after[n]));
  };
  // The original files know nothing of what a new base did to them.
  if (await differ(plan.scope.base, plan.scope.onto)) return null;

  const nodes = new Map(range.map((node) => [node.oid, node]));
  const touches = await Promise.all(range.map(({ oid, parents }) => differ(parents[0], oid)));
  const touching = new Set(range.flatMap(({ oid }, n) => (touches[n] ? oid : [])));
  const under = stepsUnder(stepsById(plan.steps), onStep(step));
  const steps = plan.steps.filter(({ id, action }) => action !== 'drop' && under.has(id));
  const applied = new Set<Oid>();
  for (const { source, reverts, partial } of steps) {
    const origin = source ?? reverts;
    if (!origin) continue;
    const isTouching = nodes.has(origin)
      ? touching.has(origin)
      : await differ((await store.commit(origin)).parents[0], origin);
    if (!isTouching) continue;
    // The original history never had a part of a commit, its reversal, or a commit from elsewhere.
    if (partial || reverts || !nodes.has(origin)) return null;
    applied.add(origin);
  }

  const commit = range.find(({ oid }) => applied.has(oid))?.oid;
  if (!commit) return null;
  const then = ancestorsIn(nodes, commit);
  if ([...touching].some((oid) => then.has(oid) !== applied.has(oid))) return null;

  // A file's edits may have been made under a name that one of these commits took away.
  const formerPaths: string[] = [];
  for (const oid of applied) {
    const parent = nodes.get(oid)?.parents[0];
    const changes = await diffTrees(
      store,
      await store.treeOf(parent && afterRules(parent)),
      await store.treeOf(afterRules(oid)),
    );
    formerPaths.push(...changes.flatMap(({ path, to }) => (to ? [] : path)));
  }
  const edits = editsOf(steps, step, new Set([...paths, ...formerPaths]));
  const tree = edits && (await withEdits(merger, await store.treeOf(afterRules(commit)), edits));
  if (!tree) return null;

  const entries = await Promise.all(paths.map((path) => entryAt(store, tree, path)));
  if (entries.some((entry) => entry && isTree(entry))) return null;
  const original = await store.commit(commit);
  return {
    answer: { kind: 'files', files: paths.map((path, n) => ({ path, entry: entries[n] ?? null })) },
    commit,
    subject: subjectOf(readable(original, original.message)),
    withEdits: edits.length > 0,
  };
}

/** The edits of these paths that `step` builds on or makes, in order. Null if they were changed in some other way. */
function editsOf(steps: Step[], step: StepId, paths: ReadonlySet<string>): FileChange[][] | null {
  const edits: FileChange[][] = [];
  for (const { id, patches = [] } of steps) {
    for (const patch of patches) {
      if (patch.kind === 'untrack' && patch.paths.some((path) => paths.has(path))) return null;
      if (patch.kind === 'untrack' || patch.kind === 'fill') continue;
      // What an older commit holds for itself alone never reaches this one.
      if (patch.later === 'stay' && id !== step) continue;
      if (patch.kind === 'folder') return null;
      const files = patch.files.filter(({ path }) => paths.has(path));
      if (!files.length) continue;
      if (patch.later === 'stay') return null;
      edits.push(files);
    }
  }
  return edits;
}

/** Null if an edit does not merge cleanly. */
async function withEdits(merger: Merger, start: Oid, edits: FileChange[][]): Promise<Oid | null> {
  let placed = start;
  for (const files of edits) {
    const withSide = (side: 'from' | 'to'): Promise<Oid> =>
      editTree(
        merger.repository.store,
        placed,
        files.map((file) => ({ path: file.path, entry: file[side] })),
      );
    const { tree, conflicts } = await merger.merge({
      base: await withSide('from'),
      placed,
      applied: await withSide('to'),
    });
    if (conflicts.length) return null;
    placed = tree;
  }
  return placed;
}
