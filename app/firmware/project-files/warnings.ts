import type { Outcome } from '../../engine/preview/outcome';
import type { ObjectStore } from '../../git/objects/store';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import type { Warning } from '../../model/refusals/warning';
import { movesOf } from '../../model/rules/paths';
import { projectWarnings } from './check';
import { mentionWarnings } from './mentions';

/** What a plan leaves wrong in the files that say how to build. */
export async function referenceWarnings(
  store: ObjectStore,
  plan: Plan,
  outcome: Outcome,
  call: CallContext = {},
): Promise<Warning[]> {
  const moves = movesOf(outcome.ruled.rules?.maps.rules ?? []).filter(({ updateReferences }) => updateReferences);
  const warnings = await projectWarnings(store, plan, outcome, call);
  if (!moves.length) return warnings;
  const [before, after] = [await store.treeOf(plan.scope.tip), await store.treeOf(outcome.preview.tip)];
  return [...warnings, ...(await mentionWarnings(store, moves, before, after))];
}
