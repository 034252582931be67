import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { planSchema } from '../../model/plan/schema';
import { isCleanup } from '../../model/rules/kinds';
import { countDetails, readJournal, withDetails } from './journal';

/** The ids that the clean-ups in force have replaced, each with its latest. They outlast the commits themselves. */
export function cleanedAway(repository: Repository): Map<Oid, Oid | null> {
  const latest = new Map<Oid, Oid | null>();
  for (const listed of readJournal(repository)) {
    if (listed.state !== 'applied' || !countDetails(listed).ids) continue;
    const { plan, ids = [] } = withDetails(repository, listed);
    if (!planSchema.safeParse(plan).data?.rules.some(isCleanup)) continue;
    const next = new Map(ids);
    for (const [old, now] of latest) if (now && next.has(now)) latest.set(old, next.get(now) ?? null);
    for (const [old, now] of ids) latest.set(old, now);
    // A later clean-up can be the reverse of an earlier one.
    for (const [, now] of ids) if (now) latest.delete(now);
  }
  return latest;
}
