import { setImmediate } from 'node:timers/promises';
import type { ObjectStore } from '../../git/objects/store';
import { throwawayCommit } from '../../git/objects/throwaway';
import { isAncestor } from '../../git/repository/ancestry';
import { groupBy } from '../../model/collections/groups';
import type { Oid } from '../../model/git/oid';
import { imageOf } from '../../model/git/rewrite';
import type { CallContext } from '../../model/host/call';
import { isMerge, onCommit } from '../../model/plan/graph';
import type { Step, StepId, Target } from '../../model/plan/schema';
import type { StepResult } from '../../model/preview/types';
import { type Problem, sure } from '../../model/refusals/refusal';
import { show, subjectOf } from '../../model/text/show';
import type { Derivation } from '../proof/claim';
import { RuleFault } from '../rules/rule-fault';
import type { MergeContext } from './apply-answers';
import { originalMessage, type Stamps } from './commit-for';
import { CommitWriter } from './commit-writer';
import type { Ground } from './ground';
import { type Beneath, joinPoints, nothing, type Point, pointAt } from './point';
import { crossRangeEnd, sourceUnder } from './range-ends';
import type { Reconciled } from './reconcile';
import { type GroupFiles, replayGroup, type Replaying } from './replay-group';
import { Replayer } from './replayer';
import { readSources, type Source } from './sources';
import type { PlainFiles, StepRules } from './step-rules';
import { Untracking } from './untracking';

const stepsPerTurn = 200;

export interface Setting {
  context: MergeContext;
  ground: Ground;
  /** What lies beneath the very beginning of the branch, put there by a join or a rule. */
  beginning: Oid | null;
  stamps: Stamps;
  /** With clean-up rules: those, and the same steps without them. */
  ruled?: { rules: StepRules; plain: Evaluation };
}

type RuledFiles = Reconciled & Pick<Derivation, 'supplied'>;

/** Works out, commit by commit, the history that steps lead to. */
export class Evaluation {
  readonly results = new Map<StepId, StepResult>();
  /** How each commit got its tree, by its first step. */
  readonly trees = new Map<StepId, Derivation>();
  readonly blockers: Problem[] = [];
  readonly untracking: Untracking;
  readonly writer: CommitWriter;
  private readonly store: ObjectStore;
  private readonly points = new Map<StepId, Point>();
  private readonly sources = new Map<StepId, Source>();
  private readonly files = new Map<StepId, PlainFiles>();

  constructor(
    private readonly setting: Setting,
    private readonly call: CallContext,
  ) {
    const { context, ground, stamps, ruled } = setting;
    const { plan } = context;
    this.store = context.merger.repository.store;
    this.untracking = new Untracking(ruled ? plan.steps.map((step) => ruled.rules.withPathsMoved(step)) : plan.steps);
    this.writer = new CommitWriter(this.store, plan, ground.history, stamps, ruled?.rules.all ?? []);
  }

  /** A commit as the rules leave it. Null for a first commit that they empty. */
  afterRules(oid: Oid): Oid | null {
    return imageOf(this.setting.ground.history, oid);
  }

  /** Whether the rules drop a commit, whatever the steps do. */
  isEmptiedAnyway(oid: Oid): boolean {
    return this.setting.ground.sources.dropped.has(oid);
  }

  /** Whether a step would make a commit, were it not for the rules. */
  isLeftOutByRules(id: StepId): boolean {
    return this.results.get(id)?.state === 'empty' && !!this.setting.ruled?.plain.results.get(id)?.commit;
  }

  pointOf(target: Target | undefined): Point {
    if (target?.kind === 'step') return sure(this.points.get(target.id), `result of step ${target.id}`);
    const oid = target?.kind === 'base' ? this.setting.context.plan.scope.onto : target?.oid;
    if (!oid) return pointAt(this.setting.beginning);
    return { ...pointAt(this.afterRules(oid)), rules: this.setting.ruled?.rules.at(oid) };
  }

  /** `targets` says into which step each folding step goes. Later calls can build on the steps of earlier ones. */
  async run(steps: readonly Step[], targets: ReadonlyMap<StepId, StepId | null>): Promise<void> {
    const { ground, ruled } = this.setting;
    await ruled?.plain.run(steps, targets);
    for (const [id, source] of await readSources(this.store, ground.sources, steps)) this.sources.set(id, source);
    const groups = [...groupBy(steps, ({ id }) => targets.get(id) ?? id).values()];
    const [sources, untracking] = [new Map(this.sources), this.untracking];
    const replaying = { replayer: new Replayer(sources, groups.flat()), sources, untracking };

    for (const [done, group] of groups.entries()) {
      this.call.signal?.throwIfAborted();
      this.call.progress?.({ doing: 'Trying the plan', done, total: groups.length });
      const first = sure(group[0], 'step in a group');
      if (first.action === 'drop') {
        this.points.set(first.id, this.beneath(first)[0] ?? pointAt(null));
        this.record(first, { state: first.upstream ? 'upstream' : 'dropped' });
        continue;
      }
      await this.makeCommit(replaying, first, group);
      if (targets.get(first.id) === null) this.record(first, { state: 'stranded' });
      await this.store.flushIfFull();
      // With everything cached this loop would never let a cancel in.
      if ((done + 1) % stepsPerTurn === 0) await setImmediate();
    }
  }

  private beneath({ parents, source }: Step): Point[] {
    const past = !parents.length && source && this.setting.ground.history.rootParents.get(source);
    if (past) return [this.pointOf(onCommit(past))];
    // A side of a merge that the steps leave nothing of is gone, though rules may put a first commit there.
    const plain = parents.length > 1 ? this.setting.ruled?.plain : undefined;
    const left = parents.filter((to) => plain?.pointOf(to).commit);
    return (left.length ? left : parents).map((to) => this.pointOf(to));
  }

  private record(step: Step, outcome: Pick<StepResult, 'state'> & Partial<StepResult>): void {
    const { id, source } = step;
    const subject = subjectOf(step.message ?? originalMessage(this.sources.get(id)));
    this.results.set(id, {
      id,
      source,
      subject,
      commit: null,
      conflicts: [],
      change: null,
      hasOwnFiles: false,
      ...outcome,
    });
  }

  private async makeCommit(replaying: Replaying, first: Step, group: Step[]): Promise<void> {
    const beneath = await joinPoints(this.store, this.beneath(first));
    const { files, isEmpty, isMapped, differing } = await this.filesOf(replaying, first, group, beneath);
    const { tree, carried, undecided, fills } = files;
    const { parents, carriedParents } = beneath;
    const saysSomething = parents.length > 1 || tree !== beneath.tree;
    this.files.set(first.id, { files, start: beneath.carriedTree, isEmpty, saysSomething });

    const commit = isEmpty ? (parents[0] ?? null) : this.writer.write(group, this.sources, tree, parents);
    const isPlain = tree === carried && carriedParents.join() === parents.join();
    const point = {
      commit,
      carried: isPlain ? commit : throwawayCommit(this.store, carried, carriedParents),
      undecided,
      fills,
      isMapped,
      differing,
      rules: isEmpty && isPlain ? beneath.points[0]?.rules : this.setting.ruled?.rules.over(group),
    };
    const hasOwnFiles = tree !== carried || beneath.tree !== beneath.carriedTree;
    for (const [n, step] of group.entries()) {
      const outcome = { ...sure(files.steps[n], 'outcome of a step'), hasOwnFiles };
      this.points.set(step.id, point);
      if (isEmpty) this.record(step, { ...outcome, state: 'empty' });
      else this.record(step, { ...outcome, commit, ...(commit === step.source && { state: 'unchanged' }) });
    }
  }

  private async filesOf(
    replaying: Replaying,
    first: Step,
    group: Step[],
    beneath: Beneath,
  ): Promise<Reconciled & { isEmpty: boolean; isMapped: boolean }> {
    const { context, ruled } = this.setting;
    if (!ruled) {
      const files = await replayGroup(context, replaying, group, beneath);
      this.trees.set(first.id, { before: files.tree, applied: [], active: [] });
      return { files, isEmpty: await this.isEmpty(first, files, beneath), isMapped: true, differing: nothing };
    }
    const { rules } = ruled;
    const plain = sure(ruled.plain.files.get(first.id), 'files without rules');
    const isMapped = rules.canMap(group, plain, beneath);
    const { files, differing, supplied } = await this.unlessColliding(first, plain, async () => {
      if (isMapped) return { files: await rules.map(group, plain), differing: nothing };
      const supplied = await rules.suppliedTo(this.store, group);
      const cleaned = await this.replayCleaned(ruled, replaying, group, beneath, supplied);
      const replayed = { group, sources: replaying.sources, beneath, cleaned };
      return { ...(await rules.reconcile(this.store, replayed, plain)), supplied };
    });
    const { rules: active, repeatable } = rules.over(group);
    this.trees.set(first.id, {
      before: files.unruled,
      applied: isMapped ? active : repeatable,
      active,
      isRuled: !isMapped,
      supplied,
    });
    const isEmpty = isMapped ? plain.isEmpty : await this.isEmpty(first, files, beneath);
    return {
      files,
      isEmpty: isEmpty || (plain.saysSomething && (await this.isEmptiedByRules(first, files, beneath))),
      isMapped,
      differing,
    };
  }

  private async replayCleaned(
    { rules, plain }: NonNullable<Setting['ruled']>,
    replaying: Replaying,
    group: Step[],
    beneath: Beneath,
    supplied: Oid,
  ): Promise<GroupFiles> {
    const first = sure(group[0], 'step in a group');
    const files = sure(plain.files.get(first.id), 'files without rules');
    const context = rules.contextFor(this.setting.context, group, files);
    const [leaving, entering] = [beneath.points[0]?.rules, rules.over(group)];
    // What rules supply is no change of a first commit's own, so it lies beneath that commit, in its old place and its new.
    const orSupplied = (tree: Oid): Oid => (tree === this.store.emptyTree ? supplied : tree);
    for (const { id } of group.filter((step) => !isMerge(step))) {
      const original = rules.hasRanges && plain.sources.get(id);
      const source = original ? await sourceUnder(entering, original) : this.sources.get(id);
      if (source) replaying.sources.set(id, { ...source, baseTree: orSupplied(source.baseTree) });
    }
    const steps = group.map((step) => rules.withPathsMoved(step));
    if (!rules.hasRanges || !leaving || leaving === entering || isMerge(first))
      return replayGroup(context, replaying, steps, beneath, { tree: orSupplied(beneath.carriedTree), conflicts: [] });

    const { undecided } = plain.pointOf(first.parents[0]);
    const conflicts = [...plain.results.values()].flatMap((result) => result.conflicts);
    const end = {
      leaving,
      entering,
      plainTree: await rules.withoutMovedEdits(this.store, files.start, [...leaving.moves, ...entering.moves]),
      open: conflicts.filter(({ answer, path }) => !answer && undecided.has(path)),
    };
    return replayGroup(context, replaying, steps, beneath, await crossRangeEnd(context, end, beneath));
  }

  /** Where a rule meets a file that an edit brought, the plan is refused, and the plain files stand in. */
  private async unlessColliding(first: Step, plain: PlainFiles, work: () => Promise<RuledFiles>): Promise<RuledFiles> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof RuleFault)) throw error;
      const subject = subjectOf(first.message ?? originalMessage(this.sources.get(first.id)));
      if (!this.blockers.length) this.blockers.push(error.in(`the commit "${show(subject)}"`).toJSON());
      return { files: plain.files, differing: null };
    }
  }

  private async isEmptiedByRules(first: Step, { tree, steps }: GroupFiles, beneath: Beneath): Promise<boolean> {
    if (beneath.parents.length > 1 || tree !== beneath.tree || !steps.every(({ change }) => change)) return false;
    if (beneath.parents.length) return true;
    // Rules keep an emptied first commit where a ref or a merge needs it.
    const source = this.sources.get(first.id);
    const isKept = source && !source.emptiedByRules && !source.commit.parents.length && source.commit.tree === tree;
    return !isKept && !(await this.leadsToMerge(first));
  }

  /** Whether a merge builds on this step, with nothing between them that the rules leave a file in. */
  private async leadsToMerge(from: Step): Promise<boolean> {
    const { context, ruled } = this.setting;
    const bare = new Set([from.id]);
    for (const step of context.plan.steps) {
      const onBare = step.parents.filter((parent) => parent.kind === 'step' && bare.has(parent.id)).length;
      if (!onBare) continue;
      if (onBare < step.parents.length && step.action !== 'drop') return true;
      const plain = ruled?.plain.files.get(step.id)?.files.tree;
      if (!plain || (await ruled?.rules.over([step]).map(plain)) === this.store.emptyTree) bare.add(step.id);
    }
    return false;
  }

  private async isEmpty(first: Step, { tree, carried, steps }: GroupFiles, beneath: Beneath): Promise<boolean> {
    const isFilled = beneath.points.some(({ fills }) => fills.size);
    const addsNothing = tree === beneath.tree && (carried === beneath.carriedTree || isFilled);
    return addsNothing && steps.every(({ change }) => change) && this.isPointless(first, beneath.parents);
  }

  /** For a commit that changes no file: whether it lost its point, rather than never having changed one. */
  private async isPointless(step: Step, [first, ...merged]: Oid[]): Promise<boolean> {
    const { plan, merger } = this.setting.context;
    const source = this.sources.get(step.id);
    if (source?.emptiedByRules || step.keptFrom) return true;
    const keeps = plan.commitOptions?.keepEmptied && this.writer.isOwn(step);
    if (!isMerge(step)) return !keeps && !!source && source.commit.tree !== source.baseTree;
    if (source?.commit.parents.join() === [first, ...merged].join()) return false;
    const bringsNothing = async ([into, ...others]: (Oid | undefined)[]): Promise<boolean> => {
      for (const other of others)
        if (into && other && !(await isAncestor(merger.repository, other, into))) return false;
      return true;
    };
    return (await bringsNothing([first, ...merged])) && !(source && (await bringsNothing(source.commit.parents)));
  }
}
