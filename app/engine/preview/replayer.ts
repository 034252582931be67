import type { Oid } from '../../model/git/oid';
import { isMerge, stepOf } from '../../model/plan/graph';
import type { Step, StepId } from '../../model/plan/schema';
import { lookAhead } from '../merge/look-ahead';
import { readAhead } from '../merge/read-ahead';
import { type AnsweredMerge, applyAnswers, type MergeContext } from './apply-answers';
import { applyPatches } from './patches';
import { ReorderedFiles } from './reordered-files';
import { replayMerge } from './replay-merge';
import type { Source } from './sources';

const shortestLookAhead = 16;
const mostReadAhead = 500;

/** Makes each step's change to a tree. It knows which steps come next, so that it can batch Git's work. */
export class Replayer {
  private readonly queue: Step[];
  private readonly positions: Map<StepId, number>;
  private readonly reordered = new ReorderedFiles();
  private lookAheadLimit = Infinity;
  private readUpTo = 0;

  constructor(
    private readonly sources: ReadonlyMap<StepId, Source>,
    steps: Step[],
  ) {
    this.queue = steps.filter(({ id, action }) => action !== 'drop' && !sources.get(id)?.emptiedByRules);
    this.positions = new Map(this.queue.map(({ id }, n) => [id, n]));
  }

  /** The tree after a step, with those of its patches that later commits carry along. */
  async replay(context: MergeContext, step: Step, placed: Oid, parents: Oid[]): Promise<AnsweredMerge> {
    if (!step.patches) return this.replaySource(context, step, placed, parents);
    const carried = step.patches.filter((patch) => 'later' in patch && patch.later === 'carry');
    // A merge starts from its parents, not from `placed`, so nothing can go in before it.
    const early = carried.filter((patch) => patch.kind === 'edit' && patch.first && !isMerge(step));
    const sides = { placedCommit: parents[0] ?? null, appliedCommit: step.source };
    const before = await applyPatches(context, placed, early, sides);
    const own = await this.replaySource(context, step, before.tree, parents);
    const after = await applyPatches(
      context,
      own.tree,
      carried.filter((patch) => !early.includes(patch)),
      sides,
    );
    return { tree: after.tree, conflicts: [...before.conflicts, ...own.conflicts, ...after.conflicts] };
  }

  private async replaySource(context: MergeContext, step: Step, placed: Oid, parents: Oid[]): Promise<AnsweredMerge> {
    const source = this.sources.get(step.id);
    if (step.partial || source?.emptiedByRules) return { tree: placed, conflicts: [] };
    // Rules can leave a merge with one parent, and it is then an ordinary commit.
    if (isMerge(step) && (!source || source.commit.parents.length > 1 || parents.length > 1)) {
      return replayMerge(context, source?.oid ?? null, parents);
    }
    if (!source) return { tree: placed, conflicts: [] };

    const { merger, signal } = context;
    const { baseTree, commit } = source;
    const [base, applied] = step.reverts ? [commit.tree, baseTree] : [baseTree, commit.tree];
    const input = { base, placed, applied };
    const position = this.positions.get(step.id) ?? 0;
    if (base !== placed && position >= this.readUpTo && !merger.knows(input)) {
      const trees = this.runFrom(step, applied, mostReadAhead);
      this.readUpTo = position + trees.length;
      if (trees.length > 1) await readAhead(merger.repository.store, base, placed, trees);
    }
    if (!step.reverts && !(await merger.quick(input))) {
      const run = this.runFrom(step, applied, this.lookAheadLimit);
      const right = await lookAhead(merger, base, placed, run, signal);
      // Without this, many wrong guesses in a long run would cost its length each.
      this.lookAheadLimit = right < run.length ? Math.max(shortestLookAhead, 2 * right) : this.lookAheadLimit * 2;
    }
    const sides = { input, placedCommit: parents[0] ?? null, appliedCommit: step.source };
    const merged = await applyAnswers(context, await merger.merge(input, signal), sides);
    return step.reverts ? merged : this.reordered.follow(context, sides, merged);
  }

  /** The trees of this step and those after it, for as long as they followed one another before, too. */
  private runFrom(first: Step, tree: Oid, most: number): Oid[] {
    const trees = [tree];
    for (let at = this.positions.get(first.id) ?? Infinity; trees.length < most && !this.queue[at]?.patches;) {
      const step = this.queue[++at];
      const source = step?.source && this.sources.get(step.id);
      if (!source || source.baseTree !== trees.at(-1) || !stepOf(step.parents[0]) || isMerge(step) || step.partial)
        break;
      trees.push(source.commit.tree);
    }
    return trees;
  }
}
