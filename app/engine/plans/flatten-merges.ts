import { commitInfo } from '../../git/history/commit-info';
import { readable } from '../../git/objects/commit-text';
import { throwawayCommit } from '../../git/objects/throwaway';
import { diffTrees } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import type { FileChange } from '../../model/git/changes';
import { parseIdentity } from '../../model/git/identity';
import type { Oid } from '../../model/git/oid';
import { flatten } from '../../model/plan/flatten';
import { isMerge, stepId } from '../../model/plan/graph';
import { authorSchema, type Patch, type Plan, type Step, type StepId } from '../../model/plan/schema';
import { sure } from '../../model/refusals/refusal';
import type { MergeResult } from '../merge/merge-tree-output';
import { Merger } from '../merge/merger';

interface Flattening {
  /** The commits, oldest first. By default the steps keep their order. */
  order?: readonly Oid[];
  /** Merges whose own changes have been seen to already. */
  except?: ReadonlySet<string>;
}

/** Puts a plan's steps in one line. What a person changed in a merge itself stays, as a commit in its place. */
export async function flattenMerges(
  repository: Repository,
  plan: Plan,
  { order, except }: Flattening = {},
): Promise<Plan> {
  const mergers = { plain: new Merger(repository, {}), oneSided: new Merger(repository, { flags: ['ours'] }) };
  const kept = new Map<StepId, Step>();
  for (const step of plan.steps) {
    if (!isMerge(step) || step.action === 'drop' || except?.has(step.id)) continue;
    const files = step.source ? await ownChanges(mergers, step.source) : [];
    const own: Patch[] = files.length ? [{ kind: 'edit', files, later: 'carry' }] : [];
    const patches = [...own, ...(step.patches ?? [])];
    if (patches.length) kept.set(step.id, await standIn(repository, step, patches));
  }
  return flatten(plan, order, kept);
}

async function standIn({ store }: Repository, { id, source, message }: Step, patches: Patch[]): Promise<Step> {
  const step: Step = { id: stepId(`kept-${id}`), action: 'pick', source: null, parents: [], patches, message };
  if (!source) return step;
  const commit = await store.commit(source);
  const { name, email, time, zone } = parseIdentity(readable(commit, commit.author));
  const author = authorSchema.safeParse({ name, email, time: `${time} ${zone}` }).data;
  const { subject } = await commitInfo(store, source);
  return { ...step, keptFrom: source, ...(author && { author }), message: `Keep the changes made in "${subject}"\n` };
}

/**
 * How a merge differs from what Git makes of its parents. How its conflicts were settled is left out: they come up
 * again when the two sides are put in one line.
 */
async function ownChanges(
  { plain, oneSided }: Record<'plain' | 'oneSided', Merger>,
  merge: Oid,
): Promise<FileChange[]> {
  const { store } = plain.repository;
  const { tree, parents } = await store.commit(merge);
  const marked = await mergeParents(plain, parents);
  if (!marked.conflicts.length) return diffTrees(store, marked.tree, tree);

  // Between the markers one side wins, in both trees. So they differ by the edits that were made elsewhere.
  const settled = await mergeParents(oneSided, parents);
  const edited = await oneSided.merge({ base: marked.tree, placed: settled.tree, applied: tree });
  const hadMarkers = new Set((await diffTrees(store, marked.tree, settled.tree)).map(({ path }) => path));
  const pathsOf = ({ conflicts }: MergeResult): string[] =>
    conflicts.flatMap(({ path, files, setAside }) => [path, ...setAside, ...files.map((file) => file.path)]);
  const asWhole = pathsOf(marked).filter((path) => !hadMarkers.has(path));
  const comeUpAgain = new Set([...asWhole, ...pathsOf(settled), ...pathsOf(edited)]);
  return (await diffTrees(store, settled.tree, edited.tree)).filter(({ path }) => !comeUpAgain.has(path));
}

async function mergeParents(merger: Merger, [first, ...others]: Oid[]): Promise<MergeResult> {
  const { store } = merger.repository;
  let placed = sure(first, 'first parent');
  let result: MergeResult = { tree: await store.treeOf(placed), conflicts: [] };
  for (const applied of others) {
    const { tree, conflicts } = await merger.mergeCommits(placed, applied);
    result = { tree, conflicts: [...result.conflicts, ...conflicts] };
    placed = throwawayCommit(store, tree, [placed, applied]);
  }
  return result;
}
