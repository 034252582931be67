import type { WholeHistory } from '../../git/history/history';
import { diffTrees } from '../../git/objects/tree-walk';
import { signsTags } from '../../git/signing/settings';
import { mergeWarnings } from '../../model/conflict/merge-options';
import { ancestorsIn } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { droppedCommits, replacedCommits, type Rewrite } from '../../model/git/rewrite';
import { stepsById, stepsUnder } from '../../model/plan/graph';
import type { Plan } from '../../model/plan/schema';
import type { Preview } from '../../model/preview/types';
import { shortRef } from '../../model/text/show';
import { realTextWarnings } from './disk';
import { namesLeftBehind } from './names-left-behind';
import { oldHistoryKeepsText } from './old-history';
import type { Question } from './run-steps';
import { serverWarnings } from './server-warnings';
import type { Stages } from './stages';
import { titleOf } from './title';
import type { Walks } from './walks';
import { warningsFor } from './warnings';

export type Verdict = Pick<Preview, 'status' | 'blockers' | 'proof' | 'moves' | 'oldHistoryName'>;

/** What the user is shown of a plan's stages, but for the verdict. */
export async function describeStages(
  question: Question,
  walks: Walks,
  stages: Stages,
  { rewrite, commits }: { rewrite: Rewrite; commits: ReadonlySet<Oid> | null },
): Promise<Omit<Preview, keyof Verdict>> {
  const { context, snapshot, range } = question;
  const { plan, merger } = context;
  const { store } = merger.repository;
  const { ruled, own, followed, changedOver } = stages;
  const steps = [...own.results, ...followed.results];
  const old = ruled.whole?.before.history.commits;
  const byRules = [...replacedCommits(ruled.history).map(([oid]) => oid), ...droppedCommits(ruled.history)];
  const warnings = await warningsFor(store, walks, snapshot, {
    plan,
    steps,
    followers: followed.followers,
    bySteps: [...followed.successors.keys()],
    byRules: byRules.filter((oid) => old?.has(oid) && (rewrite.commits.has(oid) || rewrite.dropped.has(oid))),
    unlisted: own.unlisted.filter(({ parents }) => parents.length < 2).map(({ oid }) => oid),
  });

  const head = own.evaluation.pointOf(plan.head);
  const tip = (head.commit && changedOver.after.get(head.commit)) ?? head.commit;
  const finalChanges = await diffTrees(store, await store.treeOf(plan.scope.tip), await store.treeOf(tip));
  const onBranch = stepsUnder(stepsById(plan.steps), plan.head);
  const kept = new Set(own.results.flatMap(({ id, commit }) => (commit && onBranch.has(id) ? commit : [])));
  return {
    title:
      [ruled.title, !plan.catchUp && titleOf(plan, range)].filter(Boolean).join('; ') ||
      `${shortRef(plan.scope.branch)}: rewrite`,
    steps,
    followers: followed.followers,
    tags: followed.tags.offered,
    warnings: [
      ...warnings,
      ...followed.tags.warnings,
      ...followed.stashes.warnings,
      ...oldHistoryKeepsText(plan),
      ...mergeWarnings(plan.mergeOptions),
      ...ruled.warnings.filter(({ code }) => code !== 'tag-signatures' || !signsTags(snapshot.config)),
      ...(await serverWarnings(walks, snapshot, plan, ruled)),
      ...(await realTextWarnings(store, ruled, plan.scope.branch === snapshot.refs.current ? tip : undefined)),
      ...(await namesLeftBehind(merger.repository, snapshot, plan, rewrite, tip)),
    ],
    // Rules cover the whole history, and so do the counts then.
    commitsBefore: ruled.whole ? countOwn(ruled.whole.before, plan) : range.length,
    commitsAfter: (commits ?? kept).size,
    tip,
    finalChanges: finalChanges.filter(({ path }) => !head.undecided.has(path)),
  };
}

function countOwn({ history, tips, beyond }: WholeHistory, { placements }: Plan): number {
  const copied = placements.flatMap(({ from, to }) => (!from && to.kind === 'commit' ? to.oid : []));
  return beyond.length
    ? ancestorsIn(history.commits, ...tips.map(({ commit }) => commit), ...copied).size
    : history.commits.size;
}
