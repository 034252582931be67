import type { MergeInput } from '../../model/conflict/conflict';
import type { Oid } from '../../model/git/oid';
import type { Plan } from '../../model/plan/schema';
import type { StepConflict } from '../../model/preview/types';
import { applyAnswer, findAnswer } from '../conflicts/answers';
import type { MergeResult } from '../merge/merge-tree-output';
import type { Merger } from '../merge/merger';

export interface MergeContext {
  merger: Merger;
  plan: Plan;
  signal: AbortSignal | undefined;
}

export interface Sides {
  input: MergeInput;
  placedCommit: Oid | null;
  appliedCommit: Oid | null;
}

/** A merged tree with no markers in it, and the conflicts that it took to get there. */
export interface AnsweredMerge {
  tree: Oid;
  conflicts: StepConflict[];
}

/** Puts the plan's answers in. Without one, the side being applied stands in, so that the preview can run on. */
export async function applyAnswers(
  { merger, plan }: MergeContext,
  result: MergeResult,
  sides: Sides,
): Promise<AnsweredMerge> {
  let { tree } = result;
  const conflicts: StepConflict[] = [];
  for (const conflict of result.conflicts) {
    const answer = await findAnswer(merger, plan, conflict, sides.input);
    tree = await applyAnswer(merger.repository.store, tree, conflict, answer ?? { kind: 'side', side: 'applied' });
    conflicts.push({ ...conflict, ...sides, answer, cause: null });
  }
  return { tree, conflicts };
}
