import { diffTrees } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { signsTags } from '../../git/signing/settings';
import { mergeWarnings } from '../../model/conflict/merge-options';
import { sameEntry, type Oid } from '../../model/git/oid';
import type { RefMove } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { withFillsOnFirstSteps } from '../../model/plan/back-fill';
import { foldTargets, graphFault, isCopy, stepsById, stepsUnder } from '../../model/plan/graph';
import type { Plan } from '../../model/plan/schema';
import type { Outcome, Preview, StepResult } from '../../model/preview/types';
import { limits, tooLarge } from '../../model/refusals/limits';
import { refMoved } from '../../model/refusals/refs';
import { Refusal, sure, type Problem } from '../../model/refusals/refusal';
import { count, shortRef } from '../../model/text/show';
import { Merger } from '../merge/merger';
import type { MergeContext } from './apply-answers';
import { findCause } from './cause';
import { Evaluation } from './evaluation';
import { commitsElsewhere, planFollowers } from './followers';
import { planMoves } from './moves';
import { oldHistoryName } from './old-history';
import { Rewriter, type RuledHistory } from './rewrite';
import { followTags } from './tags';
import { titleOf } from './title';
import { Walks } from './walks';
import { warningsFor } from './warnings';

const mostCausesSought = 20;

/** Turns plans into previews, writing nothing to the repository. Keep one per repository: its caches make it quick. */
export class Previewer {
  readonly rewriter: Rewriter;
  readonly walks: Walks;
  private readonly mergers = new Map<string, Merger>();

  constructor(readonly repository: Repository) {
    this.rewriter = new Rewriter(repository);
    this.walks = new Walks(repository);
  }

  mergerFor(options: Plan['mergeOptions']): Merger {
    const key = JSON.stringify(options);
    const merger = this.mergers.get(key) ?? new Merger(this.repository, options);
    this.mergers.set(key, merger);
    return merger;
  }

  async preview(plan: Plan, snapshot: Snapshot, call: CallContext = {}): Promise<Outcome> {
    const { store } = this.repository;
    const { refs, user } = snapshot;
    const { branch, tip, start, onto, keepOld } = plan.scope;
    if (plan.steps.length > limits.steps) {
      throw tooLarge(`The plan has more than ${count(limits.steps, 'commit')}`, 'Start it at a later commit.');
    }
    const fault = graphFault(plan);
    if (fault)
      throw new Refusal('bad-plan', `The plan does not hold together: ${fault}.`, 'Correct it, or make it again.');
    if (tip && !(await store.info(tip))) throw refMoved(branch);

    const [range, ruled] = await Promise.all([this.walks.range(tip, start), this.rewriter.rewrite(plan, refs, call)]);
    const context: MergeContext = { merger: this.mergerFor(plan.mergeOptions), plan, signal: call.signal };
    const stampOf = (person: Snapshot['user']): string => `${person?.name ?? ''} <${person?.email ?? ''}> ${plan.time}`;
    const evaluation = new Evaluation(
      context,
      ruled,
      { author: stampOf(snapshot.author), committer: stampOf(user) },
      call,
    );
    const [outside] = await Promise.all([
      commitsElsewhere(this.walks, refs, plan),
      evaluation.run(withFillsOnFirstSteps(plan).steps, foldTargets(plan)),
    ]);
    const following = await planFollowers(outside, snapshot, plan, range, evaluation);
    await evaluation.run(following.steps, new Map());

    const own = plan.steps.map(({ id }) => sure(evaluation.results.get(id), 'step result'));
    const brought = following.steps.map(({ id }) => ({
      ...sure(evaluation.results.get(id), 'step result'),
      follower: sure(following.broughtBy.get(id), 'following branch'),
    }));
    const steps = [...own, ...brought];
    const conflicts = steps.flatMap((step) => step.conflicts.map((conflict) => ({ step, conflict })));
    for (const { step, conflict } of conflicts.slice(0, mostCausesSought)) {
      conflict.cause = await findCause(context, range, step, conflict);
    }

    const { moves, blockers } = planMoves(snapshot, plan, evaluation, following, ruled);
    blockers.push(...ruled.blockers, ...stepBlockers(steps, evaluation.stamped && !user));
    const oldName = tip && moves.some(({ name }) => name === branch) ? oldHistoryName(refs, branch) : null;
    if (keepOld && oldName) moves.push({ name: oldName, from: null, to: tip });

    const listed = new Set(plan.steps.map(({ source }) => source));
    const left = range.filter(({ oid }) => !listed.has(oid) && moves.length);
    const ownCommits = new Set([...range.map(({ oid }) => oid), ...brought.map(({ source }) => source)]);
    // A copy of a commit, for another branch or a second time, replaces nothing.
    const copies = new Set(plan.steps.filter(isCopy).map(({ id }) => id));
    const replaced = steps.flatMap(({ id, source, commit, state }) =>
      source &&
      !copies.has(id) &&
      ownCommits.has(source) &&
      state !== 'upstream' &&
      !ruled.dropped.has(source) &&
      commit !== evaluation.afterRules(source)
        ? [{ source, commit }]
        : [],
    );
    const successors = new Map([
      ...left.map(({ oid }) => [oid, null] as const),
      ...replaced.map(({ source, commit }) => [source, commit] as const),
    ]);
    const tags = await followTags(store, snapshot, plan, ruled, successors);
    for (const move of tags.moves) {
      const byRules = moves.findIndex(({ name }) => name === move.name);
      moves[byRules < 0 ? moves.length : byRules] = move;
    }
    const warnings = await warningsFor(store, this.walks, snapshot, {
      plan,
      steps,
      followers: following.followers,
      bySteps: [...replaced.map(({ source }) => source), ...left.map(({ oid }) => oid)],
      byRules: [...ruled.commits.keys()],
      unlisted: left.filter(({ parents }) => parents.length < 2).map(({ oid }) => oid),
    });

    const onBranch = stepsUnder(stepsById(plan.steps), plan.head);
    const kept = new Set(own.flatMap(({ id, commit }) => (commit && onBranch.has(id) ? commit : []))).size;
    // Rules cover the whole history, and so do the counts then.
    const beyond = Math.max(0, ruled.checked - range.length);
    const droppedBeyond = ruled.dropped.size - range.filter(({ oid }) => ruled.dropped.has(oid)).length;
    const head = evaluation.pointOf(plan.head);
    const finalChanges = await diffTrees(store, await store.treeOf(tip), await store.treeOf(head.commit));
    const hasEffect = moves.length > 0 || Object.keys(ruled.config).length > 0;
    const hasConflicts = steps.some(({ state }) => state === 'conflict');
    const preview: Preview = {
      status: blockers.length ? 'refused' : hasConflicts ? 'conflicts' : hasEffect ? 'ready' : 'unchanged',
      title: [ruled.title, titleOf(plan, range)].filter(Boolean).join('; ') || `${shortRef(branch)}: rewrite`,
      steps,
      moves,
      followers: following.followers,
      tags: tags.offered,
      warnings: [
        ...warnings,
        ...tags.warnings,
        ...mergeWarnings(plan.mergeOptions),
        ...ruled.warnings.filter(({ code }) => code !== 'tag-signatures' || !signsTags(snapshot.config)),
      ],
      blockers,
      commitsBefore: range.length + beyond,
      commitsAfter: kept + beyond - droppedBeyond + ruled.openings.size + ruled.closings.size + ruled.added,
      tip: head.commit,
      finalChanges: finalChanges.filter(({ path }) => !head.undecided.has(path)),
      oldHistoryName: oldName,
    };
    const rewritten = new Map([...ruled.commits].filter(([from]) => !ruled.dropped.has(from)));
    for (const { source, commit } of replaced) if (commit) rewritten.set(source, commit);
    const checkedOut = moves.find(({ name }) => name === refs.current);
    return {
      preview,
      rewritten: [...rewritten],
      leaveOnDisk: [
        ...(await this.changedByRulesAlone(ruled, checkedOut)),
        ...(checkedOut ? [...evaluation.untracking.paths, ...plan.absorbed] : []),
      ],
      config: ruled.config,
      hookArguments: [onto ?? '--root', ...(branch === refs.current ? [] : [shortRef(branch)])],
    };
  }

  /** Rules leave files on disk alone: a removed path becomes untracked, and a CRLF file keeps its bytes. */
  private async changedByRulesAlone(ruled: RuledHistory, move: RefMove | undefined): Promise<string[]> {
    const afterRules = move?.from && (ruled.closings.get(move.from) ?? ruled.commits.get(move.from));
    if (!move || !afterRules) return [];
    const { store } = this.repository;
    const diffTo = async (commit: Oid | null): ReturnType<typeof diffTrees> =>
      diffTrees(store, await store.treeOf(move.from), await store.treeOf(commit));
    const final = new Map((await diffTo(move.to)).map(({ path, to }) => [path, to]));
    const byRules = await diffTo(afterRules);
    return byRules.flatMap(({ path, to }) =>
      final.has(path) && sameEntry(final.get(path), to) && !ruled.writesToDisk(path) ? path : [],
    );
  }
}

function stepBlockers(steps: StepResult[], needsIdentity: boolean): Problem[] {
  const stranded = steps.filter(({ state }) => state === 'stranded');
  const blockers = stranded.map(({ subject }) => ({
    code: 'nothing-to-squash-into',
    message: `"${subject}" has no older commit in the plan to be squashed into.`,
    cure: 'Move it after another commit, or pick it instead.',
  }));
  if (!needsIdentity) return blockers;
  const cure = 'Run: git config --global user.name "Your Name", and: git config --global user.email you@example.com';
  return [
    ...blockers,
    {
      code: 'no-identity',
      message: 'Git does not know your name and e-mail address, which every rewritten commit records.',
      cure,
    },
  ];
}
