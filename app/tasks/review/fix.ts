import { flattenMerges } from '../../engine/plans/flatten-merges';
import { moveOnto, startAt } from '../../engine/plans/rescope';
import type { Session } from '../../engine/session';
import { commitInfo } from '../../git/history/commit-info';
import { isAncestor } from '../../git/repository/ancestry';
import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { autosquash, foldMarker } from '../../model/plan/autosquash';
import { setAction, setMessage } from '../../model/plan/edit';
import { untrack } from '../../model/plan/patches';
import type { Plan, Step, StepId } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import type { Edit } from '../../model/review/catalogue';
import type { Upstream } from './series';

/** Makes a finding's fix in the plan. Also gives the step that it is about. */
export async function editFor(
  session: Session,
  given: Plan,
  upstream: Upstream | null,
  edit: Edit,
  call: CallContext,
): Promise<{ plan: Plan; step: StepId | null }> {
  const { repository } = session;
  if (edit.kind === 'spare') return { plan: await startAt(repository, given, edit.commit), step: null };
  const plan = await holdingSeries(session, given, upstream);
  if (edit.kind === 'rebase') {
    const shaped = edit.flatten ? await flattenMerges(repository, plan) : plan;
    return { plan: edit.onto ? await moveOnto(repository, shaped, edit.onto) : shaped, step: null };
  }

  const { steps } = (await session.preview(plan, call)).preview;
  const result = steps.find(({ commit, follower }) => commit === edit.commit && !follower);
  if (!result) {
    throw new Refusal('not-in-plan', 'That commit is not one of the plan’s.', 'In Edit, let the plan start before it.');
  }
  const { id, source } = result;
  switch (edit.kind) {
    case 'open':
      return { plan, step: id };
    case 'untrack':
      return { plan: untrack(plan, id, edit.paths), step: id };
    case 'reword': {
      const original = source ? (await commitInfo(repository.store, source)).message : '';
      return { plan: setMessage(plan, id, edit.message, original), step: id };
    }
    case 'fold': {
      const subjects = new Map(steps.map((step) => [step.id, step.subject]));
      if (!foldMarker.test(result.subject)) return { plan: setAction(plan, [id], 'fixup'), step: id };
      // Other marked commits have findings of their own, so they must not look marked here.
      const subjectOf = (step: Step): string =>
        (subjects.get(step.id) ?? '').replace(/^(?=(fixup|squash|amend)!)/, step.id === id ? '' : ' ');
      return { plan: autosquash(plan, subjectOf), step: id };
    }
  }
}

/** A plan can start later than the series does, as it does when only the newest commits are not pushed yet. */
async function holdingSeries(session: Session, plan: Plan, upstream: Upstream | null): Promise<Plan> {
  const { base, onto } = plan.scope;
  const isInside = async (commit: Oid, { commit: tip }: Upstream): Promise<boolean> =>
    !(await isAncestor(session.repository, commit, tip));
  if (!upstream || !base || base !== onto || !(await isInside(base, upstream))) return plan;
  return startAt(session.repository, plan, upstream.commit);
}
