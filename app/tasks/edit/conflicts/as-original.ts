import { readable } from '../../../git/objects/commit-text';
import type { ObjectStore } from '../../../git/objects/store';
import { entryAt } from '../../../git/objects/tree-walk';
import type { Answer } from '../../../model/conflict/schema';
import { ancestorsIn, type GraphNode } from '../../../model/git/graph';
import { isTree, sameEntry, type Entry, type Oid } from '../../../model/git/oid';
import { onStep, stepsById, stepsUnder } from '../../../model/plan/graph';
import type { Plan, StepId } from '../../../model/plan/schema';
import { subjectOf } from '../../../model/text/show';

export interface OriginalAnswer {
  answer: Answer;
  commit: Oid;
  subject: string;
}

/**
 * The files as the original history had them at the point where the same commits had changed them as have by this
 * step of the plan. Null where there was no such point. `range` is the original history, children first.
 */
export async function answerAsOriginal(
  store: ObjectStore,
  plan: Plan,
  range: readonly GraphNode[],
  afterRules: (commit: Oid) => Oid,
  step: StepId,
  paths: string[],
): Promise<OriginalAnswer | null> {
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
  const applied = new Set<Oid>();
  for (const { id, source, action } of plan.steps) {
    if (!source || action === 'drop' || !under.has(id)) continue;
    if (touching.has(source)) applied.add(source);
    else if (!nodes.has(source) && (await differ((await store.commit(source)).parents[0], source))) return null;
  }

  const commit = range.find(({ oid }) => applied.has(oid))?.oid;
  if (!commit) return null;
  const then = ancestorsIn(nodes, commit);
  if ([...touching].some((oid) => then.has(oid) !== applied.has(oid))) return null;

  const entries = await entriesAt(commit);
  if (entries.some((entry) => entry && isTree(entry))) return null;
  const original = await store.commit(commit);
  return {
    answer: { kind: 'files', files: paths.map((path, n) => ({ path, entry: entries[n] ?? null })) },
    commit,
    subject: subjectOf(readable(original, original.message)),
  };
}
