import * as z from 'zod';
import { applyPlan, checkApply } from '../../engine/apply/apply';
import { closeFirst } from '../../firmware/close-first';
import { requireTrust } from '../../git/repository/trust';
import { jobsOf } from '../../model/build/plan-commands';
import { oidSchema } from '../../model/git/schema';
import { planSchema } from '../../model/plan/schema';
import { requireNothingNew } from '../../model/preview/news';
import { Refusal } from '../../model/refusals/refusal';
import { Builder } from '../../tasks/build/builder';
import { openWorkspaces } from '../../tasks/edit/files/workspace';
import { route } from './route';

const moveSchema = z.object({ name: z.string(), from: oidSchema.nullable(), to: oidSchema.nullable() });
const seenSchema = z.object({ moves: z.array(moveSchema), notices: z.array(z.string()).optional() });

export const applyRoutes = {
  /** Refuses what Apply would refuse. Gives advice on the files that it would write. */
  'apply.check': route(z.object({ plan: planSchema }), async ({ plan }, call) => {
    const { session } = call;
    requireTrust(session.repository);
    const snapshot = await session.snapshot(true);
    const outcome = await session.preview(plan, call);
    const { written, warnings } = await checkApply(session.repository, snapshot, plan, outcome);
    const { referenceWarnings } = await import('../../firmware/project-files/warnings');
    return [
      ...(await referenceWarnings(session.repository.store, plan, outcome, call)),
      ...warnings,
      ...(await closeFirst(written)),
      ...openWorkspaces(session, plan),
    ];
  }),

  /** `moves` and `notices` are those that the user saw. If the plan now leads anywhere else, nothing is applied. */
  'apply.run': route(seenSchema.extend({ plan: planSchema }), async ({ plan, ...seen }, call) => {
    const { session } = call;
    requireTrust(session.repository);
    const snapshot = await session.snapshot(true);
    const outcome = await session.previewer.preview(plan, snapshot, call);
    requireNothingNew(seen, outcome.preview);
    for (const job of jobsOf(plan, outcome.preview)) {
      if ((await Builder.of(session.repository).state(job))?.status === 'passed') continue;
      throw new Refusal(
        'commands-not-passed',
        'The plan has commands that have not passed.',
        'Run them, or remove them.',
      );
    }
    const { operation, notices } = await applyPlan(session.repository, snapshot, plan, outcome);
    session.drafts.discard(plan.scope.branch);
    return { id: operation.id, title: operation.title, notices };
  }),
};
