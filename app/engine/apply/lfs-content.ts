import { copyLfsContent, lfsContentOf } from '../../git/repository/lfs';
import type { Repository } from '../../git/repository/repository';
import type { Plan } from '../../model/plan/schema';
import { allBehaviours, rulesOf } from '../../model/rules/kinds';
import type { Outcome } from '../preview/outcome';

/** Puts into a store of Git LFS what a plan's new pointers stand for. It does no harm there if Apply then fails. */
export async function bringLfsContent(
  repository: Repository,
  plan: Plan,
  outcome: Outcome,
  folder: string,
): Promise<void> {
  for (const { older } of rulesOf(plan.rules, 'splice'))
    if (older.lfs?.folder) await copyLfsContent(older.lfs.folder, folder, older.lfs.ids);
  if (!allBehaviours(plan.rules).some(({ change }) => change?.stage === 'storage')) return;
  // What is waiting includes the content of earlier previews.
  const tips = outcome.rewrite.moves.flatMap(({ to }) => to ?? []);
  await copyLfsContent(outcome.waitingLfs(), folder, await lfsContentOf(repository, tips, {}));
}
