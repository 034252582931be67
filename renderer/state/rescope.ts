import type { Oid } from '../../app/model/git/oid';
import { editPlanInEngine } from './edit-plan';
import { call } from './engine/client';

/** With null, the plan holds the history from its very beginning. */
export function startAfter(start: Oid | null): Promise<void> {
  return editPlanInEngine((plan) => call('plan.startAt', { plan, start }));
}

export function moveOnto(onto: Oid): Promise<void> {
  return editPlanInEngine((plan) => call('plan.moveOnto', { plan, onto }));
}

export function flattenMerges(): Promise<void> {
  return editPlanInEngine((plan) => call('plan.flatten', { plan }));
}

/** Moves all that the branch has and `onto` lacks, however few commits the plan holds now. */
export function moveBranchOnto(onto: Oid): Promise<void> {
  return editPlanInEngine(async (plan) =>
    call('plan.moveOnto', { plan: await call('plan.startAt', { plan, start: onto }), onto }),
  );
}
