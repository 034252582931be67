import * as z from 'zod';
import { configuredMergeFlags, defaultPlan } from '../../engine/plans/create';
import { flattenMerges } from '../../engine/plans/flatten-merges';
import { lostEdits } from '../../engine/plans/lost-edits';
import { catchUp, moveOnto, startAt } from '../../engine/plans/rescope';
import { loadPlan, savePlan } from '../../engine/plans/saved';
import { planFromTodo } from '../../engine/plans/todo-plan';
import type { Session } from '../../engine/session';
import { valueOf } from '../../model/git/refs';
import { oidSchema, refNameSchema } from '../../model/git/schema';
import { followSent } from '../../model/plan/add';
import { moveSteps } from '../../model/plan/move';
import { type Plan, planSchema, type StepId, stepIdSchema } from '../../model/plan/schema';
import { squashInto } from '../../model/plan/selection';
import { parseTodo } from '../../model/plan/todo';
import { formatTodo } from '../../model/preview/todo-text';
import type { Preview, StepResult } from '../../model/preview/types';
import { type Problem, problemOf, Refusal } from '../../model/refusals/refusal';
import { wasApplied } from '../../tasks/edit/applied-draft';
import { planCatchUp } from '../../tasks/share/catch-up';
import { type Call, route } from './route';

/** The plan as it fits the branch now. */
async function upToDate(session: Session, plan: Plan): Promise<Plan> {
  const { refs } = await session.snapshot();
  const tip = valueOf(refs, plan.scope.branch);
  if (plan.catchUp) {
    // It spans many refs, and is made again for them all. The answers to conflicts still count wherever they fit.
    const fresh = await planCatchUp(session, { ...plan.catchUp, branch: plan.scope.branch }, {});
    const refsOf = ({ scope, placements }: Plan): string => [scope.tip, ...placements.map(({ from }) => from)].join();
    if (!fresh) return untouched(session, plan.scope.branch);
    return refsOf(fresh.plan) === refsOf(plan) ? plan : { ...fresh.plan, resolutions: plan.resolutions };
  }
  const current = followSent(plan, (ref) => valueOf(refs, ref));
  return tip && tip !== plan.scope.tip ? catchUp(session.repository, current, tip) : current;
}

async function untouched(session: Session, branch: string): Promise<Plan> {
  const { refs, config } = await session.snapshot();
  const plan = await defaultPlan(session.repository, refs, branch);
  const flags = configuredMergeFlags(config);
  return flags.length ? { ...plan, mergeOptions: { flags } } : plan;
}

const currentPlans = new WeakMap<Session, Plan>();

async function openConflicts(plan: Plan, call: Call): Promise<{ id: StepId; path: string }[]> {
  const { steps } = (await call.session.preview(plan, call)).preview;
  return steps.flatMap(({ id, conflicts }) => conflicts.flatMap(({ answer, path }) => (answer ? [] : { id, path })));
}

/** `veiled` is the released name of `hasOwnFiles`. */
function withReleasedNames(preview: Preview): Omit<Preview, 'steps'> & { steps: (StepResult & { veiled: boolean })[] } {
  return { ...preview, steps: preview.steps.map((step) => ({ ...step, veiled: step.hasOwnFiles })) };
}

export const planRoutes = {
  /** The branch's draft, or else a plan that changes nothing. */
  'plan.open': route(z.object({ branch: refNameSchema }), async ({ branch }, { session }) => {
    let problem: Problem | null = null;
    try {
      const draft = session.drafts.load(branch);
      const hasMoved = draft && draft.scope.tip !== valueOf((await session.snapshot()).refs, branch);
      if (hasMoved && wasApplied(session.repository, draft)) session.drafts.discard(branch);
      else if (draft) {
        const plan = await upToDate(session, draft);
        return { plan, isDraft: true, problem, lost: hasMoved ? await lostEdits(session.repository, draft, plan) : [] };
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      problem = problemOf(error);
      // A draft that no longer fits its branch is still work, which the next edit must not simply overwrite.
      session.drafts.disown(branch);
    }
    return {
      plan: await untouched(session, branch),
      isDraft: false,
      problem,
      lost: [],
    };
  }),

  'plan.untouched': route(z.object({ branch: refNameSchema }), ({ branch }, { session }) => untouched(session, branch)),

  /** Gives the file in which a draft that this one replaced was kept, if there was one. */
  'plan.keep': route(z.object({ plan: planSchema }), ({ plan }, { session }) => session.drafts.save(plan)),

  'plan.discard': route(z.object({ branch: refNameSchema }), ({ branch }, { session }) =>
    session.drafts.discard(branch),
  ),

  'plan.catchUp': route(z.object({ plan: planSchema }), ({ plan }, { session }) => upToDate(session, plan)),

  'plan.startAt': route(z.object({ plan: planSchema, start: oidSchema.nullable() }), ({ plan, start }, { session }) =>
    startAt(session.repository, plan, start),
  ),

  'plan.moveOnto': route(z.object({ plan: planSchema, onto: oidSchema }), ({ plan, onto }, { session }) =>
    moveOnto(session.repository, plan, onto),
  ),

  'plan.flatten': route(z.object({ plan: planSchema }), ({ plan }, { session }) =>
    flattenMerges(session.repository, plan),
  ),

  /** In words, the edits of `before` that `after` no longer has. */
  'plan.lostEdits': route(z.object({ before: planSchema, after: planSchema }), ({ before, after }, { session }) =>
    lostEdits(session.repository, before, after),
  ),

  'plan.toTodo': route(z.object({ plan: planSchema }), async ({ plan }, call) =>
    formatTodo(plan, (await call.session.preview(plan, call)).preview.steps),
  ),

  'plan.fromTodo': route(z.object({ plan: planSchema, text: z.string() }), async ({ plan, text }, { session }) =>
    planFromTodo(session.repository, (await session.snapshot()).refs, plan, parseTodo(text), plan.steps),
  ),

  'plan.save': route(z.object({ plan: planSchema, file: z.string() }), ({ plan, file }, { session }) =>
    savePlan(session.repository.store, plan, file),
  ),

  'plan.load': route(z.object({ file: z.string() }), async ({ file }, { session }) => {
    const { store } = session.repository;
    const plan = await loadPlan(store, file);
    return upToDate(session, plan);
  }),

  /** `current` marks the window's own plan, as opposed to one that a screen only tries. */
  'plan.preview': route(
    z.object({ plan: planSchema, current: z.boolean().optional() }),
    async ({ plan, current }, call) => {
      if (current) currentPlans.set(call.session, plan);
      return withReleasedNames((await call.session.preview(plan, call)).preview);
    },
  ),

  /** Only the open conflicts of a plan: what something that is being dragged needs to know. */
  'plan.probe': route(z.object({ plan: planSchema }), ({ plan }, call) => openConflicts(plan, call)),

  /** The same for a move in the current plan, which is too large to send at every move of the pointer. Null: no change. */
  'plan.probeMove': route(
    z.object({ ids: z.array(stepIdSchema), gap: z.int(), into: stepIdSchema.optional() }),
    ({ ids, gap, into }, call) => {
      const plan = currentPlans.get(call.session);
      const moved = plan && (into ? squashInto(plan, ids, into) : moveSteps(plan, ids, gap));
      return moved && moved !== plan ? openConflicts(moved, call) : null;
    },
  ),
};
