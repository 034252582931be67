import { isAncestor, mergeBase, shallowBoundary } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { setScope } from '../../model/plan/edit';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { carryEdits } from './carry';
import { createPlan } from './create';
import { markUpstream } from './upstream';

/**
 * Makes the plan hold the commits after `start`. A new base stays where it can: not if commits of the branch would be
 * left behind, nor if the plan reaches back into what that base holds. `lostEdits` tells what did not stay.
 */
export async function startAt(repository: Repository, plan: Plan, start: Oid | null): Promise<Plan> {
  requireOneBase(plan);
  const started = await restart(repository, plan, start);
  const [{ base, onto }, now] = [plan.scope, started.scope.base];
  if (!base || !onto || !now || onto === base || !(await isAncestor(repository, now, base))) return started;
  const fork = await mergeBase(repository, onto, base);
  return !fork || (await isAncestor(repository, fork, now)) ? withOnto(repository, started, onto) : started;
}

async function restart(repository: Repository, plan: Plan, start: Oid | null): Promise<Plan> {
  const { branch, tip } = plan.scope;
  if (!start) requireWholeHistory(repository);
  if (!tip) return plan;
  const fresh = await createPlan(repository, branch, tip, start);
  return markUpstream(repository, await carryEdits(repository, plan, fresh), null);
}

/** Moves the plan's commits onto another commit. */
export async function moveOnto(repository: Repository, plan: Plan, onto: Oid): Promise<Plan> {
  requireOneBase(plan);
  const { tip, base } = plan.scope;
  if (!tip) return plan;
  const fork = await mergeBase(repository, onto, tip);
  // What the new base holds already needs no step.
  const narrower = fork && fork !== base && (!base || (await isAncestor(repository, base, fork)));
  const scoped = narrower ? await restart(repository, plan, fork) : plan;
  return withOnto(repository, scoped, onto);
}

/** Brings a draft up to a branch that has moved, keeping every edit whose commit is still there. */
export async function catchUp(repository: Repository, plan: Plan, tip: Oid): Promise<Plan> {
  const { branch, start, base, onto } = plan.scope;
  const carried = await carryEdits(repository, plan, await createPlan(repository, branch, tip, start));
  return onto && onto !== base ? withOnto(repository, carried, onto) : carried;
}

function requireOneBase({ catchUp }: Plan): void {
  if (!catchUp) return;
  const message = `This plan catches up with ${catchUp.remote}, which decides what each branch is built on.`;
  throw new Refusal('plan-in-use', message, 'Apply or discard it first.');
}

export function requireWholeHistory(repository: Repository): void {
  if (!shallowBoundary(repository).length) return;
  throw new Refusal(
    'shallow',
    'This is a shallow clone: its first commits are not on this computer.',
    'Get them with "git fetch --unshallow", or start at a later commit.',
  );
}

function withOnto(repository: Repository, plan: Plan, onto: Oid): Promise<Plan> {
  return markUpstream(repository, setScope(plan, { onto }), onto === plan.scope.base ? null : onto);
}
