import type { Repository } from '../../git/repository/repository';
import { setScope } from '../../model/plan/edit';
import { isMerge, layOut, onStep, stepOf, stepsById, stepsUnder } from '../../model/plan/graph';
import { insertSteps, moveSteps } from '../../model/plan/move';
import type { Plan, Step, StepId } from '../../model/plan/schema';
import { rangeOf } from './create';
import { flattenMerges } from './flatten-merges';

/** Repeats a plan's edits, and its order, in a fresh plan over other commits. */
export async function carryEdits(repository: Repository, old: Plan, given: Plan): Promise<Plan> {
  const oldSteps = stepsById(old.steps);
  const unlisted = await unlistedCommits(repository, old);
  const wasFlattened = given.steps.some((step) => isMerge(step) && unlisted.has(step.id));
  const fresh = wasFlattened ? await flattenMerges(repository, given, { except: unlisted }) : given;
  const successor = await matchSteps(repository, old, fresh);
  const predecessor = new Map(Array.from(successor, ([from, to]) => [to, oldSteps.get(from)]));
  const steps = fresh.steps.map((step): Step => {
    const edited = predecessor.get(step.id);
    if (!edited) return unlisted.has(step.id) ? { ...step, action: 'drop' } : step;
    // A split commit that was amended has changes that none of its parts knows of.
    if (edited.partial && edited.source !== step.source) return step;
    const joined = edited.joined && { ...edited.joined, of: edited.joined.of.map((id) => successor.get(id) ?? id) };
    return { ...edited, ...(joined && { joined }), id: step.id, source: step.source, parents: step.parents };
  });
  const { tip, start, base, onto } = fresh.scope;
  let plan: Plan = { ...setScope(old, { tip, start, base, onto }), steps, head: fresh.head, placements: [] };

  // Walk the old order, and bring each step that is out of turn to its place.
  const onBranch = stepsUnder(oldSteps, old.head);
  const sources = new Set(fresh.steps.map(({ source }) => source));
  const isAdded = ({ id, source }: Step): boolean =>
    id !== String(source) && !(id.startsWith('part-') && source && !sources.has(source));
  const placed = new Set<StepId>();
  const isWaiting = (step: Step | undefined): boolean => !!step && predecessor.has(step.id) && !placed.has(step.id);
  let at = 0;
  for (const { step } of layOut(old.steps, old.head)) {
    const id = successor.get(step.id) ?? (isAdded(step) && onBranch.has(step.id) ? step.id : undefined);
    if (!id) continue;
    while (at < plan.steps.length && !isWaiting(plan.steps[at])) at++;
    if (!successor.has(step.id)) {
      const parent = stepOf(step.parents[0]);
      const below = parent && (successor.get(parent) ?? (placed.has(parent) ? parent : undefined));
      plan = insertSteps(plan, below ?? plan.steps[at - 1]?.id ?? null, [step]);
    } else if (plan.steps[at]?.id !== id && !isMerge(step)) plan = moveSteps(plan, [id], at);
    placed.add(id);
  }

  // Steps bound for other branches do not depend on the range.
  const elsewhere = new Set<StepId | undefined>([undefined]);
  const sent = old.steps.filter(
    (step) =>
      !onBranch.has(step.id) && step.parents.every((parent) => elsewhere.has(stepOf(parent))) && elsewhere.add(step.id),
  );
  const placements = old.placements.flatMap((placement) => {
    const id = stepOf(placement.to);
    const now = id && (successor.get(id) ?? (placed.has(id) ? id : undefined));
    return now ? { ...placement, to: onStep(now) } : elsewhere.has(id) ? placement : [];
  });
  return { ...plan, steps: [...plan.steps, ...sent], placements };
}

/** The commits of a plan's range that it has no step for: flattened merges, and lines taken out of a todo list. */
async function unlistedCommits(repository: Repository, { scope: { tip, start }, steps }: Plan): Promise<Set<string>> {
  const listed = new Set(steps.map(({ source }) => source));
  const range = tip && (await repository.store.info(tip)) ? await rangeOf(repository, tip, start) : [];
  return new Set(range.flatMap(({ oid }) => (listed.has(oid) ? [] : oid)));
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
