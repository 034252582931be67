import { isDeepStrictEqual } from 'node:util';
import { readIntent } from '../../engine/apply/intent';
import { readJournal, withDetails } from '../../engine/journal/journal';
import { effectsOf } from '../../engine/journal/schema';
import type { Repository } from '../../git/repository/repository';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';

/** Whether a draft is only still there because its Apply was cut short after the refs had moved. */
export function wasApplied(repository: Repository, draft: Plan): boolean {
  try {
    const { branch, tip } = draft.scope;
    const fromHere = readJournal(repository).filter(({ effects }) =>
      effectsOf(effects, 'ref').some(({ name, from }) => name === branch && from === tip),
    );
    const operations = [...fromHere.map((entry) => withDetails(repository, entry)), readIntent(repository)?.operation];
    return operations.some((operation) => operation?.state === 'applied' && isDeepStrictEqual(operation.plan, draft));
  } catch (error) {
    // The Timeline reports a record that cannot be read.
    if (error instanceof Refusal) return false;
    throw error;
  }
}
