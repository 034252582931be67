import * as z from 'zod';
import { oidSchema } from '../../model/git/schema';
import { planSchema, type Plan } from '../../model/plan/schema';
import { editSchema } from '../../model/review/schema';
import { runChecks } from '../../tasks/review/checks/run';
import { compare } from '../../tasks/review/compare';
import { exportPatches, pullRequestText } from '../../tasks/review/export';
import { editFor } from '../../tasks/review/fix';
import { patchDifference } from '../../tasks/review/patch-difference';
import { findUpstream, readSeries, settledPreview, type Series, type Upstream } from '../../tasks/review/series';
import { readReviewSettings, reviewSettingsSchema, writeReviewSettings } from '../../tasks/review/settings';
import { sidesOfPlan, sidesOfTips } from '../../tasks/review/sides';
import { route, type Call } from './route';

async function upstreamOf(plan: Plan, { session }: Call): Promise<Upstream | null> {
  const { upstream } = readReviewSettings(session.repository.location);
  return findUpstream((await session.snapshot()).refs, plan.scope.branch, upstream);
}

async function seriesOf(plan: Plan, call: Call): Promise<Series> {
  return readSeries(call.session, plan, await upstreamOf(plan, call), call);
}

export const reviewRoutes = {
  'review.settings': route(z.object({}), (_, { session }) => readReviewSettings(session.repository.location)),

  'review.keepSettings': route(reviewSettingsSchema, (settings, { session }) =>
    writeReviewSettings(session.repository.location, settings),
  ),

  /** The previewed branch beside the history that ends in `against`; with null, beside the branch as it is today. */
  'review.compare': route(
    z.object({ plan: planSchema, against: oidSchema.nullable() }),
    async ({ plan, against }, call) => {
      const { session } = call;
      const outcome = await settledPreview(session, plan, call);
      const sides = against
        ? await sidesOfTips(session, against, outcome.preview.tip, await upstreamOf(plan, call), call)
        : await sidesOfPlan(session, plan, outcome);
      return compare(session.repository, sides, call);
    },
  ),

  'review.patchDifference': route(z.object({ from: oidSchema, to: oidSchema }), ({ from, to }, { session }) =>
    patchDifference(session.repository, from, to),
  ),

  'review.check': route(z.object({ plan: planSchema }), async ({ plan }, call) => {
    const { session } = call;
    const series = await seriesOf(plan, call);
    const results = await runChecks(session, series, readReviewSettings(session.repository.location), call);
    return { results, upstream: series.upstream?.name ?? null, commits: series.commits.length };
  }),

  'review.fix': route(z.object({ plan: planSchema, edit: editSchema }), async ({ plan, edit }, call) =>
    editFor(call.session, plan, await upstreamOf(plan, call), edit, call),
  ),

  'review.exportPatches': route(z.object({ plan: planSchema, folder: z.string() }), async ({ plan, folder }, call) =>
    exportPatches(call.session, await seriesOf(plan, call), folder),
  ),

  'review.pullRequest': route(z.object({ plan: planSchema }), async ({ plan }, call) =>
    pullRequestText(call.session, await seriesOf(plan, call)),
  ),
};
