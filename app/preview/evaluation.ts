import { Untracking } from '../conflict/untracking';
import { lookAhead } from '../merge/look-ahead';
import { survivingHeaders, type Commit } from '../objects/commit';
import { readable, withText } from '../objects/commit-text';
import type { Oid } from '../objects/oid';
import type { ObjectStore } from '../objects/store';
import { diffTrees } from '../objects/tree-walk';
import { isMerge, stepOf } from '../plan/graph';
import { groupMessage } from '../plan/message';
import type { Step, StepId, Target } from '../plan/schema';
import { sure } from '../refusal';
import { isAncestor } from '../repository/ancestry';
import type { RuledHistory } from '../rules/rewrite';
import { subjectOf } from '../text/show';
import { replayMerge } from './replay-merge';
import { settle, type MergeContext, type Settled } from './settle';
import { readSources, type Source } from './sources';
import type { StepResult, StepState, Task } from './types';

/** A point in the new history. */
export interface Point {
  commit: Oid | null;
  /** Paths whose content is only a stand-in, until a conflict further down is answered. */
  unsettled: ReadonlySet<string>;
}

const nothing: ReadonlySet<string> = new Set();
const shortestLookAhead = 16;

/** Works out, commit by commit, the history that steps lead to. */
export class Evaluation {
  readonly results = new Map<StepId, StepResult>();
  /** Whether any commit was made in the user's name. */
  stamped = false;
  readonly untracking: Untracking;
  private readonly store: ObjectStore;
  private readonly points = new Map<StepId, Point>();
  private readonly sources = new Map<StepId, Source>();
  private queue: Step[] = [];
  private position = 0;
  private lookAheadLimit = Infinity;

  constructor(
    private readonly context: MergeContext,
    private readonly ruled: RuledHistory,
    /** The committer line for commits that change. */
    private readonly stamp: string,
    private readonly task: Task,
  ) {
    this.store = context.merger.repository.store;
    this.untracking = new Untracking(context.plan);
  }

  /** A commit as the rules leave it. */
  afterRules(oid: Oid): Oid {
    return this.ruled.commits.get(oid) ?? oid;
  }

  pointOf(target: Target | undefined): Point {
    if (target?.kind === 'step') return sure(this.points.get(target.id), `result of step ${target.id}`);
    const oid = target?.kind === 'base' ? this.context.plan.scope.onto : target?.oid;
    return { commit: oid ? this.standIn(oid) : this.opening(), unsettled: nothing };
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
    this.queue = [...groups.values()].flat().filter(({ action }) => action !== 'drop');
    this.position = 0;

    for (const group of groups.values()) {
      this.task.signal?.throwIfAborted();
      this.task.progress?.({ doing: 'Trying the plan', done: this.position, total: this.queue.length });
      const first = sure(group[0], 'step in a group');
      if (first.action === 'drop') {
        this.points.set(first.id, this.pointOf(first.parents[0]));
        this.record(first, first.upstream ? 'upstream' : 'dropped');
        continue;
      }
      await this.makeCommit(first, group);
      if (targets.get(first.id) === null) this.record(first, 'stranded');
      await this.store.relieve();
    }
  }

  private record(step: Step, state: StepState, conflicts: Settled['conflicts'] = []): StepResult {
    const subject = subjectOf(step.message ?? this.originalMessage(step));
    const result = { id: step.id, source: step.source, subject, state, commit: null, conflicts };
    this.results.set(step.id, result);
    return result;
  }

  private originalMessage(step: Step): string {
    const commit = this.sources.get(step.id)?.commit;
    return commit ? readable(commit, commit.message) : '';
  }

  private async makeCommit(first: Step, group: Step[]): Promise<void> {
    const opening = !first.parents.length && first.source && this.ruled.openings.get(first.source);
    const below = opening ? [{ commit: opening, unsettled: nothing }] : first.parents.map((to) => this.pointOf(to));
    const parents = [...new Set(below.flatMap(({ commit }) => commit ?? []))];
    const parentTree = await this.store.treeOf(parents[0]);
    let unsettled = below.reduce(
      (all, point) => (all.size ? new Set([...all, ...point.unsettled]) : point.unsettled),
      nothing,
    );
    let tree = parentTree;
    const results: StepResult[] = [];
    for (const step of group) {
      const settled = await this.untracking.applyTo(this.store, step, await this.change(step, tree, parents));
      const judged = await this.judge(step, settled, unsettled);
      results.push(judged.result);
      ({ unsettled } = judged);
      ({ tree } = settled);
      this.position++;
    }

    const isCertain = results.every(({ state }) => state === 'clean' || state === 'resolved');
    const isEmpty = tree === parentTree && isCertain && (await this.isPointless(first, parents));
    const commit = isEmpty ? (parents[0] ?? null) : this.write(first, group, tree, parents);
    for (const result of results) {
      this.points.set(result.id, { commit, unsettled });
      if (isEmpty) result.state = 'empty';
      else result.commit = commit;
      if (!isEmpty && commit === result.source) result.state = 'unchanged';
    }
  }

  /** The tree after one step. */
  private async change(step: Step, placed: Oid, parents: Oid[]): Promise<Settled> {
    const source = this.sources.get(step.id);
    if (source?.emptiedByRules) return { tree: placed, conflicts: [] };
    // Rules can leave a merge with one parent, and it is then an ordinary commit.
    if (isMerge(step) && (!source || source.commit.parents.length > 1 || parents.length > 1)) {
      return replayMerge(this.context, source?.oid ?? null, parents);
    }
    if (!source) return { tree: placed, conflicts: [] };

    const { merger, signal } = this.context;
    const input = { base: source.baseTree, placed, applied: source.commit.tree };
    if (!(await merger.quick(input))) {
      const run = this.runAhead();
      const right = await lookAhead(merger, input.base, placed, run, signal);
      // Without this, many wrong guesses in a long run would cost its length each.
      this.lookAheadLimit = right < run.length ? Math.max(shortestLookAhead, 2 * right) : this.lookAheadLimit * 2;
    }
    const sides = { input, placedCommit: parents[0] ?? null, appliedCommit: step.source };
    return settle(this.context, await merger.merge(input, signal), sides);
  }

  /** The trees of this step and those after it, for as long as they followed one another before, too. */
  private runAhead(): Oid[] {
    const trees: Oid[] = [];
    for (let at = this.position; trees.length < this.lookAheadLimit; at++) {
      const step = this.queue[at];
      const source = step && this.sources.get(step.id);
      if (source?.emptiedByRules) continue;
      if (!step || !source) break;
      const follows = source.baseTree === trees.at(-1) && stepOf(step.parents[0]) && !isMerge(step);
      if (trees.length && !follows) break;
      trees.push(source.commit.tree);
    }
    return trees;
  }

  /** Tells a step's own conflicts from those that may vanish once an earlier one is answered. */
  private async judge(
    step: Step,
    settled: Settled,
    before: ReadonlySet<string>,
  ): Promise<{ result: StepResult; unsettled: ReadonlySet<string> }> {
    const source = this.sources.get(step.id);
    const changes = before.size && source ? await diffTrees(this.store, source.baseTree, source.commit.tree) : [];
    const own = settled.conflicts.filter(
      ({ path, files }) => !before.has(path) && !files.some((file) => before.has(file.path)),
    );
    const open = own.filter(({ answer }) => !answer);
    const waits = own.length < settled.conflicts.length || changes.some(({ path }) => before.has(path));
    const result = this.record(
      step,
      open.length ? 'conflict' : waits ? 'waiting' : own.length ? 'resolved' : 'clean',
      own,
    );

    const added = open.flatMap(({ path, files }) => [path, ...files.map((file) => file.path)]);
    // An unsettled file that disappears may have been renamed to any of the new ones.
    if (changes.some(({ path, to }) => !to && before.has(path)))
      added.push(...changes.flatMap(({ path, from }) => (from ? [] : path)));
    return { result, unsettled: added.length ? new Set([...before, ...added]) : before };
  }

  /** For a commit that changes no file: whether it lost its point, rather than never having changed one. */
  private async isPointless(step: Step, [first, ...merged]: Oid[]): Promise<boolean> {
    const source = this.sources.get(step.id);
    if (source?.emptiedByRules) return true;
    if (!isMerge(step)) return !!source && source.commit.tree !== source.baseTree;
    if (source?.commit.parents.join() === [first, ...merged].join()) return false;
    const bringsNothing = async ([into, ...others]: (Oid | undefined)[]): Promise<boolean> => {
      const { repository } = this.context.merger;
      for (const other of others) if (into && other && !(await isAncestor(repository, other, into))) return false;
      return true;
    };
    return (await bringsNothing([first, ...merged])) && !(source && (await bringsNothing(source.commit.parents)));
  }

  private write(first: Step, group: Step[], tree: Oid, parents: Oid[]): Oid {
    const source = this.sources.get(first.id);
    const message = groupMessage(group, (step) => this.originalMessage(step));
    const reworded = message !== this.originalMessage(first);
    if (
      source &&
      !source.emptiedByRules &&
      !reworded &&
      source.commit.tree === tree &&
      source.commit.parents.join() === parents.join()
    ) {
      return source.oid;
    }
    this.stamped = true;
    const blank: Commit = { tree, parents, author: this.stamp, committer: this.stamp, headers: [], message: '' };
    const old = source?.commit ?? blank;
    const moved = { ...old, tree, parents, headers: survivingHeaders(old.headers, parents) };
    return this.store.writeCommit(withText(moved, { committer: this.stamp, ...(reworded ? { message } : {}) }));
  }
}
