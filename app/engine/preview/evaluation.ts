import { setImmediate } from 'node:timers/promises';
import type { ObjectStore } from '../../git/objects/store';
import { throwawayCommit } from '../../git/objects/throwaway';
import { isAncestor } from '../../git/repository/ancestry';
import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { isMerge } from '../../model/plan/graph';
import type { Step, StepId, Target } from '../../model/plan/schema';
import type { StepResult, StepState } from '../../model/preview/types';
import { sure } from '../../model/refusals/refusal';
import { subjectOf } from '../../model/text/show';
import type { MergeContext, AnsweredMerge } from './apply-answers';
import { commitFor, originalMessage, type Stamps } from './commit-for';
import { rewritesAll, withCommitOptions } from './commit-options';
import { joinFills, noFills, type Fills } from './fills';
import { addOwnFiles } from './patches';
import { Replayer } from './replayer';
import type { RuledHistory } from './rewrite';
import { readSources, type Source } from './sources';
import { judge } from './step-state';
import { Untracking } from './untracking';

/** A point in the new history. */
export interface Point {
  commit: Oid | null;
  /**
   * What later steps build on. That is the commit itself, unless it or an ancestor holds files that later commits
   * are not to carry along; then it is a throwaway commit without them.
   */
  carried: Oid | null;
  /** Paths whose content is only a stand-in, until a conflict further down is answered. */
  undecided: ReadonlySet<string>;
  fills: Fills;
}

const stepsPerTurn = 200;
const nothing: ReadonlySet<string> = new Set();
const pointAt = (commit: Oid | null): Point => ({ commit, carried: commit, undecided: nothing, fills: noFills });
const distinct = (oids: (Oid | null)[]): Oid[] => [...new Set(oids.flatMap((oid) => oid ?? []))];

/** Works out, commit by commit, the history that steps lead to. */
export class Evaluation {
  readonly results = new Map<StepId, StepResult>();
  /** Whether any commit was made in the user's name. */
  stamped = false;
  readonly untracking: Untracking;
  private readonly store: ObjectStore;
  /** The plan's options are for its own steps, and not for those that following branches bring. */
  private readonly ownSteps: ReadonlySet<StepId>;
  private readonly points = new Map<StepId, Point>();
  private readonly sources = new Map<StepId, Source>();

  constructor(
    private readonly context: MergeContext,
    private readonly ruled: RuledHistory,
    private readonly stamps: Stamps,
    private readonly call: CallContext,
  ) {
    this.store = context.merger.repository.store;
    this.ownSteps = new Set(context.plan.steps.map(({ id }) => id));
    this.untracking = new Untracking(context.plan);
  }

  /** A commit as the rules leave it. */
  afterRules(oid: Oid): Oid {
    return this.ruled.commits.get(oid) ?? oid;
  }

  pointOf(target: Target | undefined): Point {
    if (target?.kind === 'step') return sure(this.points.get(target.id), `result of step ${target.id}`);
    const oid = target?.kind === 'base' ? this.context.plan.scope.onto : target?.oid;
    return pointAt(oid ? this.standIn(oid) : this.opening());
  }

  /** Null for a first commit that the rules emptied. */
  private standIn(oid: Oid): Oid | null {
    return this.ruled.commits.get(oid) ?? (this.ruled.dropped.has(oid) ? null : oid);
  }

  /** What the rules put beneath the very beginning. */
  private opening(): Oid | null {
    const { openings } = this.ruled;
    const first = openings.size ? this.context.plan.steps.find(({ source }) => source && openings.has(source)) : null;
    return (first?.source && openings.get(first.source)) ?? null;
  }

  /** `targets` says into which step each folding step goes. Later calls can build on the steps of earlier ones. */
  async run(steps: readonly Step[], targets: ReadonlyMap<StepId, StepId | null>): Promise<void> {
    for (const [id, source] of await readSources(this.store, this.ruled, steps)) this.sources.set(id, source);
    const groups = new Map<StepId, Step[]>();
    for (const step of steps) {
      const group = groups.get(targets.get(step.id) ?? step.id);
      if (group) group.push(step);
      else groups.set(step.id, [step]);
    }
    const replayer = new Replayer(this.context, this.sources, [...groups.values()].flat());

    let done = 0;
    for (const group of groups.values()) {
      this.call.signal?.throwIfAborted();
      this.call.progress?.({ doing: 'Trying the plan', done: done++, total: groups.size });
      const first = sure(group[0], 'step in a group');
      if (first.action === 'drop') {
        this.points.set(first.id, this.pointOf(first.parents[0]));
        this.record(first, first.upstream ? 'upstream' : 'dropped');
        continue;
      }
      await this.makeCommit(replayer, first, group);
      if (targets.get(first.id) === null) this.record(first, 'stranded');
      await this.store.flushIfFull();
      // With everything cached this loop would never let a cancel in.
      if (done % stepsPerTurn === 0) await setImmediate();
    }
  }

  private record(step: Step, state: StepState, conflicts: AnsweredMerge['conflicts'] = []): StepResult {
    const subject = subjectOf(step.message ?? originalMessage(this.sources.get(step.id)));
    const result = {
      id: step.id,
      source: step.source,
      subject,
      state,
      commit: null,
      conflicts,
      change: null,
      hasOwnFiles: false,
    };
    this.results.set(step.id, result);
    return result;
  }

  private async makeCommit(replayer: Replayer, first: Step, group: Step[]): Promise<void> {
    const { store, context } = this;
    const opening = !first.parents.length && first.source && this.ruled.openings.get(first.source);
    const below = opening ? [pointAt(opening)] : first.parents.map((to) => this.pointOf(to));
    const parents = distinct(below.map(({ commit }) => commit));
    const carriedParents = distinct(below.map(({ carried }) => carried));
    const [parentTree, carriedParentTree] = [await store.treeOf(parents[0]), await store.treeOf(carriedParents[0])];
    let undecided = below.reduce(
      (all, point) => (all.size ? new Set([...all, ...point.undecided]) : point.undecided),
      nothing,
    );

    // What later commits build on comes first; what only this commit holds then goes on top of it.
    let carried = carriedParentTree;
    let tree = carried;
    let fills = joinFills(
      below.map((point) => point.fills),
      group,
    );
    const results: StepResult[] = [];
    for (const step of group) {
      const merged = await this.untracking.applyTo(store, step, await replayer.replay(step, carried, carriedParents));
      const change = { from: carried, to: merged.tree };
      tree = carried = merged.tree;
      if (step === group.at(-1) && (fills.size || group.some(({ patches }) => patches))) {
        const shown = await addOwnFiles(context, group, carried, fills, parents[0] ?? null);
        merged.conflicts.push(...shown.conflicts);
        [tree, fills] = [shown.tree, shown.fills];
      }
      const judged = await judge(store, step, this.sources.get(step.id), merged.conflicts, undecided);
      const result = this.record(step, judged.state, judged.conflicts);
      if (judged.state === 'clean' || judged.state === 'resolved') result.change = change;
      results.push(result);
      ({ undecided } = judged);
    }

    const addsNothing =
      tree === parentTree && (carried === carriedParentTree || below.some((point) => point.fills.size));
    const isEmpty = addsNothing && results.every(({ change }) => change) && (await this.isPointless(first, parents));
    const commit = isEmpty ? (parents[0] ?? null) : this.write(group, tree, parents);
    const isPlain = tree === carried && carriedParents.join() === parents.join();
    const carriedCommit = isPlain ? commit : throwawayCommit(store, carried, carriedParents);
    for (const result of results) {
      this.points.set(result.id, { commit, carried: carriedCommit, undecided, fills });
      result.hasOwnFiles = tree !== carried || parentTree !== carriedParentTree;
      if (isEmpty) result.state = 'empty';
      else result.commit = commit;
      if (!isEmpty && commit === result.source) result.state = 'unchanged';
    }
  }

  /** For a commit that changes no file: whether it lost its point, rather than never having changed one. */
  private async isPointless(step: Step, [first, ...merged]: Oid[]): Promise<boolean> {
    const source = this.sources.get(step.id);
    if (source?.emptiedByRules) return true;
    if (step.keptFrom) return true;
    const keeps = this.context.plan.commitOptions?.keepEmptied && this.ownSteps.has(step.id);
    if (!isMerge(step)) return !keeps && !!source && source.commit.tree !== source.baseTree;
    if (source?.commit.parents.join() === [first, ...merged].join()) return false;
    const bringsNothing = async ([into, ...others]: (Oid | undefined)[]): Promise<boolean> => {
      const { repository } = this.context.merger;
      for (const other of others) if (into && other && !(await isAncestor(repository, other, into))) return false;
      return true;
    };
    return (await bringsNothing([first, ...merged])) && !(source && (await bringsNothing(source.commit.parents)));
  }

  private write(group: Step[], tree: Oid, parents: Oid[]): Oid {
    const { plan } = this.context;
    const first = sure(group[0], 'step in a group');
    const isOwn = this.ownSteps.has(first.id);
    const made = commitFor(group, this.sources, tree, parents, this.stamps, isOwn && rewritesAll(plan));
    if (typeof made === 'string') return made;
    this.stamped = true;
    return this.store.writeCommit(isOwn ? withCommitOptions(made, first, plan) : made);
  }
}
