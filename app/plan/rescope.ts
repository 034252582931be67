import type { Oid } from '../objects/oid';
import { Refusal } from '../refusal';
import { isAncestor, mergeBase, shallowBoundary } from '../repository/ancestry';
import type { Repository } from '../repository/repository';
import { createPlan } from './create';
import { setScope } from './edit';
import { isMerge, layOut, stepOf, stepsById } from './graph';
import { insertSteps, moveSteps } from './move';
import type { Plan, Step, StepId } from './schema';
import { markUpstream } from './upstream';

/** Makes the plan hold the commits after `start`, built on what they are built on today. */
export async function startAt(repository: Repository, plan: Plan, start: Oid | null): Promise<Plan> {
  const { branch, tip } = plan.scope;
  if (!start) requireWholeHistory(repository);
  if (!tip) return plan;
  const fresh = await createPlan(repository, branch, tip, start);
  return markUpstream(repository, await carryEdits(repository, plan, fresh), null);
}

/** Moves the plan's commits onto another commit. */
export async function moveOnto(repository: Repository, plan: Plan, onto: Oid): Promise<Plan> {
  const { tip, base } = plan.scope;
  if (!tip) return plan;
  const fork = await mergeBase(repository, onto, tip);
  // What the new base holds already needs no step.
  const narrower = fork && fork !== base && (!base || (await isAncestor(repository, base, fork)));
  const scoped = narrower ? await startAt(repository, plan, fork) : plan;
  return withOnto(repository, scoped, onto);
}

/** Brings a draft up to a branch that has moved, keeping every edit whose commit is still there. */
export async function catchUp(repository: Repository, plan: Plan, tip: Oid): Promise<Plan> {
  const { branch, start, base, onto } = plan.scope;
  const carried = await carryEdits(repository, plan, await createPlan(repository, branch, tip, start));
  return onto && onto !== base ? withOnto(repository, carried, onto) : carried;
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

/** Repeats a plan's edits, and its order, in a fresh plan over other commits. */
async function carryEdits(repository: Repository, old: Plan, fresh: Plan): Promise<Plan> {
  const oldSteps = stepsById(old.steps);
  const successor = await matchSteps(repository, old, fresh);
  const predecessor = new Map(Array.from(successor, ([from, to]) => [to, oldSteps.get(from)]));
  const steps = fresh.steps.map((step): Step => {
    const edited = predecessor.get(step.id);
    if (!edited) return step;
    const joined = edited.joined && { ...edited.joined, of: edited.joined.of.map((id) => successor.get(id) ?? id) };
    return { ...edited, ...(joined && { joined }), id: step.id, source: step.source, parents: step.parents };
  });
  const { tip, start, base, onto } = fresh.scope;
  let plan: Plan = { ...setScope(old, { tip, start, base, onto }), steps, head: fresh.head, placements: [] };

  // Walk the old order, and bring each step that is out of turn to its place.
  const placed = new Set<StepId>();
  let previous: StepId | null = null;
  let at = 0;
  for (const { step } of layOut(old.steps, old.head)) {
    const id = successor.get(step.id) ?? (step.id === String(step.source) ? undefined : step.id);
    if (!id) continue;
    const isWaiting = (other: Step | undefined): boolean =>
      !!other && predecessor.has(other.id) && !placed.has(other.id);
    while (at < plan.steps.length && !isWaiting(plan.steps[at])) at++;
    if (!successor.has(step.id)) {
      const parent = stepOf(step.parents[0]);
      plan = insertSteps(plan, (parent && successor.get(parent)) ?? previous ?? plan.steps[at - 1]?.id ?? null, [step]);
    } else if (plan.steps[at]?.id !== id && !isMerge(step)) plan = moveSteps(plan, [id], at);
    placed.add(id);
    previous = id;
  }
  return plan;
}

/** A commit that was amended or rebased elsewhere has a new id, but still its author line, time included. */
async function matchSteps({ store }: Repository, old: Plan, fresh: Plan): Promise<Map<StepId, StepId>> {
  const [oldIds, freshIds] = [stepsById(old.steps), stepsById(fresh.steps)];
  const successor = new Map(old.steps.filter(({ id }) => freshIds.has(id)).map(({ id }) => [id, id]));
  const byAuthor = async (steps: Step[]): Promise<Map<string, StepId | null>> => {
    const found = new Map<string, StepId | null>();
    for (const { id, source } of steps) {
      if (!source || id !== String(source) || !(await store.info(source))) continue;
      const { author } = await store.commit(source);
      found.set(author, found.has(author) ? null : id);
    }
    return found;
  };
  const gone = await byAuthor(old.steps.filter(({ id }) => !freshIds.has(id)));
  if (!gone.size) return successor;
  for (const [author, id] of await byAuthor(fresh.steps.filter(({ id }) => !oldIds.has(id)))) {
    const before = gone.get(author);
    if (id && before) successor.set(before, id);
  }
  return successor;
}
