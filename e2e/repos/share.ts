import { planSchema } from '../../app/model/plan/schema';
import type { Preview } from '../../app/model/preview/types';
import { usualChoices } from '../../app/model/share/catch-up';
import type { Outgoing } from '../../app/model/share/outgoing';
import { type CatchUp, planCatchUp } from '../../app/tasks/share/catch-up';
import { type Fetched, fetchNews } from '../../app/tasks/share/fetch';
import { publish } from '../../app/tasks/share/publish';
import { reviewPublish } from '../../app/tasks/share/review';
import { inSession } from './clean';
import { apply, preview } from './engine';
import type { TestRepo } from './test-repo';

// Fetch, Publish and Catch up in the test's own process, as the window does them.

export const review = (repo: TestRepo): Promise<Outgoing[]> =>
  inSession(repo, (session) => reviewPublish(session, 'origin', {}));

export const fetchIn = (repo: TestRepo): Promise<Fetched> =>
  inSession(repo, (session) => fetchNews(session, 'origin', {}));

/** Sends what is ticked, and gives that. */
export function publishTicked(repo: TestRepo): Promise<Outgoing[]> {
  return inSession(repo, async (session) => {
    const ticked = (await reviewPublish(session, 'origin', {})).filter((row) => row.ticked);
    if (ticked.length) await publish(session, 'origin', ticked, {});
    return ticked;
  });
}

/** Fetches and catches up, as the window does, if the plan is ready. Null where there is nothing to catch up with. */
export function catchUpIn(repo: TestRepo, choices = usualChoices): Promise<(CatchUp & { preview: Preview }) | null> {
  return inSession(repo, async (session) => {
    if (choices.formatter) session.previewer.rewriter.filters.allow(choices.formatter);
    await fetchNews(session, 'origin', {});
    const found = await planCatchUp(
      session,
      { remote: 'origin', branch: (await session.snapshot()).refs.current, choices },
      {},
    );
    if (!found) return null;
    const plan = planSchema.parse(found.plan);
    const tried = await preview(session, plan);
    return { ...found, preview: tried.status === 'ready' ? await apply(session, plan) : tried };
  });
}
