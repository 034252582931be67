import type { MergeInput } from '../../model/conflict/conflict';
import type { Oid } from '../../model/git/oid';
import type { Plan } from '../../model/plan/schema';
import type { StepConflict } from '../../model/preview/types';
import { applyAnswer, findAnswer } from '../conflicts/answers';
import { afterChoosingName } from '../conflicts/renamed-content';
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
  const waiting = [...result.conflicts];
  for (let conflict = waiting.shift(); conflict; conflict = waiting.shift()) {
    const answer = await findAnswer(merger, plan, conflict, sides.input);
    const named = await afterChoosingName(merger, conflict, answer ?? { kind: 'side', side: 'applied' }, sides.input);
    tree = await applyAnswer(merger.repository.store, tree, conflict, named.answer);
    conflicts.push({ ...conflict, ...sides, answer, cause: null });
    if (answer && named.content) waiting.unshift(named.content);
  }
  return { tree, conflicts };
}
