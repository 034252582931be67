import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { signsCommits } from '../../git/signing/settings';
import { Memo } from '../../model/collections/memo';
import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { graphFault } from '../../model/plan/graph';
import type { Plan } from '../../model/plan/schema';
import { limits, tooLarge } from '../../model/refusals/limits';
import { refMoved } from '../../model/refusals/refs';
import { Refusal } from '../../model/refusals/refusal';
import { count, shortRef } from '../../model/text/show';
import { Merger } from '../merge/merger';
import type { Claim } from '../proof/claim';
import type { MergeContext } from './apply-answers';
import { effectsBesideRefs } from './catch-up';
import { addChangeOvers } from './change-over';
import { describeStages, type Verdict } from './describe';
import { leftOnDisk } from './disk';
import { commitsElsewhere, runFollowers } from './followers';
import { finalMoves } from './moves';
import type { Outcome } from './outcome';
import { Rewriter } from './rewriter';
import { type Question, runSteps } from './run-steps';
import { blockersOf, claimOf, composeStages, type Stages } from './stages';
import { Walks } from './walks';

export interface PreviewCall extends CallContext {
  /** Whether Apply is to follow at once, so that Git can pack the result while it is being proved. */
  willApply?: boolean;
}

/** Turns plans into previews, writing nothing to the repository. Keep one per repository: its caches make it quick. */
export class Previewer {
  readonly rewriter: Rewriter;
  readonly walks: Walks;
  private readonly underWay = new WeakMap<Snapshot, Memo<Outcome>>();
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

  preview(plan: Plan, snapshot: Snapshot, call: PreviewCall = {}): Promise<Outcome> {
    const run = (): Promise<Outcome> =>
      this.rewriter.filters.during(call.signal, () => this.runStages(plan, snapshot, call));
    if (!plan.rules.length) return run();
    // Clean up asks several things of one plan at once. A finished answer is not kept, since it depends on the disk too.
    const underWay = this.underWay.get(snapshot) ?? new Memo<Outcome>(4);
    this.underWay.set(snapshot, underWay);
    const key = JSON.stringify(plan);
    return underWay.share(key, call.signal, () => run().finally(() => underWay.forget(key)));
  }

  /** Takes a plan through its stages. Each gives a rewrite, and they compose into the one that is proved and applied. */
  private async runStages(plan: Plan, snapshot: Snapshot, call: PreviewCall): Promise<Outcome> {
    await this.requireSound(plan);
    const { rewriter, walks } = this;
    const { tools } = rewriter.toolsFor(snapshot.config);
    const { branch, tip, start, onto } = plan.scope;
    const context: MergeContext = { merger: this.mergerFor(plan.mergeOptions), plan, signal: call.signal };

    const [range, ruled] = await Promise.all([walks.range(tip, start), rewriter.rewrite(plan, snapshot, call)]);
    const question: Question = { context, snapshot, range, call };
    const [own, outside] = await Promise.all([runSteps(question, ruled), commitsElsewhere(walks, snapshot.refs, plan)]);
    const followed = await runFollowers(question, ruled, own, outside);
    const changedOver = await addChangeOvers(question, ruled, [ruled.history, own.rewrite, followed.rewrite]);
    const stages: Stages = { ruled, own, followed, changedOver };

    const { rewrite, commits } = await composeStages(question, stages);
    const [described, verdict] = await Promise.all([
      describeStages(question, walks, stages, { rewrite, commits }),
      this.judge(question, stages, claimOf(question, stages, rewrite, commits), call),
    ]);
    return {
      preview: { ...described, ...verdict },
      rewrite: { ...rewrite, moves: verdict.moves },
      ruled,
      commits,
      leaveOnDisk: await leftOnDisk(question, ruled, rewrite, own.evaluation.untracking.paths),
      effects: effectsBesideRefs(this.repository, plan, followed.stashes),
      waitingLfs: () => tools.lfsFolder(),
      hookArguments: [onto ?? '--root', ...(branch === snapshot.refs.current ? [] : [shortRef(branch)])],
    };
  }

  private async requireSound(plan: Plan): Promise<void> {
    if (plan.steps.length > limits.steps) {
      throw tooLarge(`The plan has more than ${count(limits.steps, 'commit')}`, 'Start it at a later commit.');
    }
    const fault = graphFault(plan);
    if (fault)
      throw new Refusal('bad-plan', `The plan does not hold together: ${fault}.`, 'Correct it, or make it again.');
    const { branch, tip } = plan.scope;
    if (tip && !(await this.repository.store.info(tip))) throw refMoved(branch);
  }

  /** Only a plan that could be applied is proved, and it is ready only once it has been. */
  private async judge(question: Question, stages: Stages, claim: Claim, call: PreviewCall): Promise<Verdict> {
    const { snapshot } = question;
    const { moves, blockers, oldName } = finalMoves(snapshot, claim.plan, claim.rewrite);
    const verdict = {
      moves,
      blockers: [...blockersOf(question, stages), ...blockers],
      oldHistoryName: oldName,
      proof: null,
    };
    const results = [...claim.results.values()];
    if (verdict.blockers.length) return { ...verdict, status: 'refused' };
    if (results.some(({ state }) => state === 'conflict')) return { ...verdict, status: 'conflicts' };

    const hasEffect =
      moves.length + stages.followed.stashes.moves.length > 0 ||
      Object.keys(stages.ruled.rules?.config ?? {}).length > 0;
    if (call.willApply && moves.length && !signsCommits(snapshot.config)) {
      const ends = (end: 'from' | 'to'): Oid[] => moves.flatMap((move) => move[end] ?? []);
      await this.repository.store.packAhead(ends('to'), ends('from'));
    }
    // That rules have nothing to do is a claim too.
    const faults =
      hasEffect || claim.rules.length ? await this.rewriter.toolsFor(snapshot.config).prover.check(claim, call) : [];
    if (faults.length) return { ...verdict, status: 'refused', blockers: faults };
    if (!hasEffect) return { ...verdict, status: 'unchanged' };
    const commits = claim.commits.length || new Set(results.flatMap(({ commit }) => commit ?? [])).size;
    return { ...verdict, status: 'ready', proof: { commits } };
  }
}
