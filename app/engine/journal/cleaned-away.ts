import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { planSchema } from '../../model/plan/schema';
import { isCleanup } from '../../model/rules/kinds';
import { countDetails, readJournal, withDetails } from './journal';

/** The ids that the clean-ups in force have replaced. They outlast the commits themselves. */
export function cleanedAway(repository: Repository): Oid[] {
  const old = new Set<Oid>();
  for (const listed of readJournal(repository)) {
    if (listed.state !== 'applied' || !countDetails(listed).ids) continue;
    const { plan, ids = [] } = withDetails(repository, listed);
    if (!planSchema.safeParse(plan).data?.rules.some(isCleanup)) continue;
    for (const [from] of ids) old.add(from);
    // A later clean-up can be the reverse of an earlier one.
    for (const [, to] of ids) if (to) old.delete(to);
  }
  return [...old];
}
