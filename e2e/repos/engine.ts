// Drives the engine in the test's own process, as the window does.
import { onTestFinished } from 'vitest';
import { applyPlan } from '../../app/engine/apply/apply';
import { createPlan } from '../../app/engine/plans/create';
import { Session } from '../../app/engine/session';
import { asOid } from '../../app/model/git/oid';
import { stepId } from '../../app/model/plan/graph';
import type { Plan, StepId } from '../../app/model/plan/schema';
import type { Preview } from '../../app/model/preview/types';
import type { TestRepo } from './test-repo';

export async function openSession(repo: TestRepo): Promise<Session> {
  const session = await Session.open(repo.path, true);
  onTestFinished(() => session.close());
  return session;
}

/** The untouched plan of the checked-out branch after `start`, or from its beginning. */
export function planAfter(session: Session, repo: TestRepo, start: string | null): Promise<Plan> {
  const branch = repo.git('symbolic-ref', 'HEAD');
  return createPlan(session.repository, branch, asOid(repo.id('HEAD')), start ? asOid(repo.id(start)) : null);
}

export const stepFor = (repo: TestRepo, revision: string): StepId => stepId(repo.id(revision));

export async function preview(session: Session, plan: Plan): Promise<Preview> {
  return (await session.preview(plan)).preview;
}

export async function apply(session: Session, plan: Plan): Promise<Preview> {
  const snapshot = await session.snapshot(true);
  const outcome = await session.previewer.preview(plan, snapshot);
  await applyPlan(session.repository, snapshot, plan, outcome);
  return outcome.preview;
}
