import { createPlan } from '../../app/engine/plans/create';
import { asOid } from '../../app/model/git/oid';
import { setAction } from '../../app/model/plan/edit';
import type { Preview } from '../../app/model/preview/types';
import { inSession } from './clean';
import { apply, stepFor } from './engine';
import type { TestRepo } from './test-repo';

/** Drops the newest commit of what is checked out, or the one that lies `depth` before it. */
export function dropLast(repo: TestRepo, depth = 0): Promise<Preview> {
  return inSession(repo, async (session) => {
    const { current } = (await session.snapshot()).refs;
    const plan = await createPlan(
      session.repository,
      current,
      asOid(repo.id('HEAD')),
      asOid(repo.id(`HEAD~${depth + 1}`)),
    );
    return apply(session, setAction(plan, [stepFor(repo, `HEAD~${depth}`)], 'drop'));
  });
}
