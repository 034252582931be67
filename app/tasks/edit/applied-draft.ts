import { isDeepStrictEqual } from 'node:util';
import { readIntent } from '../../engine/apply/intent';
import { readJournal } from '../../engine/journal/journal';
import type { Repository } from '../../git/repository/repository';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';

/** Whether a draft is only still there because its Apply was cut short after the refs had moved. */
export function wasApplied(repository: Repository, draft: Plan): boolean {
  try {
    const operations = [...readJournal(repository), readIntent(repository)?.operation];
    return operations.some((operation) => operation?.state === 'applied' && isDeepStrictEqual(operation.plan, draft));
  } catch (error) {
    // The Timeline reports a record that cannot be read.
    if (error instanceof Refusal) return false;
    throw error;
  }
}
