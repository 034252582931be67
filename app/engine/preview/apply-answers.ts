import type { Conflict, MergeInput } from '../../model/conflict/conflict';
import type { Answer } from '../../model/conflict/schema';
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
  /** Whether a conflict needs no answer, because rules will remove its files. */
  isMoot?(conflict: Conflict): boolean;
  /** The answer that the user gave to the same conflict in the files as they are without rules. */
  earlierAnswer?(conflict: Conflict): Answer | null;
  /** Puts both sides of a patch through the rules that the tree beneath it has been through. */
  throughRules?(tree: Oid): Promise<Oid>;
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
  { merger, plan, isMoot, earlierAnswer }: MergeContext,
  result: MergeResult,
  sides: Sides,
): Promise<AnsweredMerge> {
  let { tree } = result;
  const conflicts: StepConflict[] = [];
  const waiting = [...result.conflicts];
  for (let conflict = waiting.shift(); conflict; conflict = waiting.shift()) {
    const answer = (await findAnswer(merger, plan, conflict, sides.input)) ?? earlierAnswer?.(conflict) ?? null;
    const named = await afterChoosingName(merger, conflict, answer ?? { kind: 'side', side: 'applied' }, sides.input);
    tree = await applyAnswer(merger.repository.store, tree, conflict, named.answer);
    if (!isMoot?.(conflict)) conflicts.push({ ...conflict, ...sides, answer, cause: null });
    if (answer && named.content) waiting.unshift(named.content);
  }
  return { tree, conflicts };
}
