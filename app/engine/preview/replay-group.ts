import type { Conflict } from '../../model/conflict/conflict';
import type { Oid } from '../../model/git/oid';
import type { Step, StepId } from '../../model/plan/schema';
import type { StepResult } from '../../model/preview/types';
import type { AnsweredMerge, MergeContext } from './apply-answers';
import { type Fills, joinFills } from './fills';
import { addOwnFiles } from './patches';
import type { Beneath } from './point';
import type { Replayer } from './replayer';
import type { Source } from './sources';
import { judge } from './step-state';
import type { Untracking } from './untracking';

/** The files of the commit that a step makes, with the steps that are folded into it. */
export interface GroupFiles {
  tree: Oid;
  /** The tree that later commits build on. */
  carried: Oid;
  fills: Fills;
  undecided: ReadonlySet<string>;
  steps: Pick<StepResult, 'state' | 'conflicts' | 'change'>[];
  /** What each step leaves to the next. */
  carriedAfter: Oid[];
  /** Every conflict that has a stand-in, those that wait included. */
  unanswered: Conflict[];
  /** The tree before rules had their last look at it. */
  unruled: Oid;
}

export interface Replaying {
  replayer: Replayer;
  untracking: Untracking;
  sources: Map<StepId, Source>;
}

/** What later commits build on comes first; what only this commit holds then goes on top of it. */
export async function replayGroup(
  context: MergeContext,
  { replayer, untracking, sources }: Replaying,
  group: Step[],
  beneath: Beneath,
  { tree: start, conflicts: earlier }: AnsweredMerge = { tree: beneath.carriedTree, conflicts: [] },
): Promise<GroupFiles> {
  const { store } = context.merger.repository;
  const inherited = beneath.points.map(({ fills }) => fills);
  const files: GroupFiles = {
    tree: start,
    carried: start,
    unruled: start,
    fills: joinFills(inherited, group),
    undecided: beneath.undecided,
    steps: [],
    carriedAfter: [],
    unanswered: [],
  };
  for (const step of group) {
    const from = files.carried;
    const merged = await untracking.applyTo(
      store,
      step,
      await replayer.replay(context, step, from, beneath.carriedParents),
    );
    if (step === group[0]) merged.conflicts.unshift(...earlier);
    files.unruled = merged.tree;
    files.tree = files.carried = (await context.throughRules?.(merged.tree)) ?? merged.tree;
    if (step === group.at(-1) && (files.fills.size || group.some(({ patches }) => patches))) {
      const own = await addOwnFiles(context, group, files.carried, files.fills, beneath.parents[0] ?? null);
      merged.conflicts.push(...own.conflicts);
      files.unruled = own.tree;
      files.tree = (await context.throughRules?.(own.tree)) ?? own.tree;
      files.fills = own.fills;
    }
    const { state, conflicts, undecided } = await judge(
      store,
      step,
      sources.get(step.id),
      merged.conflicts,
      files.undecided,
    );
    const applies = state === 'clean' || state === 'resolved';
    files.steps.push({ state, conflicts, change: applies ? { from, to: files.carried } : null });
    files.undecided = undecided;
    files.carriedAfter.push(files.carried);
    files.unanswered.push(...merged.conflicts.filter(({ answer }) => !answer));
  }
  return files;
}
