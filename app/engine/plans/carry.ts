import { diffTrees } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { asPicked, setAction, setScope } from '../../model/plan/edit';
import {
  base,
  foldTargets,
  isMerge,
  layOut,
  onStep,
  stepId,
  stepOf,
  stepsById,
  stepsUnder,
} from '../../model/plan/graph';
import { insertSteps, moveSteps, removeSteps } from '../../model/plan/move';
import type { Plan, Step, StepId, Target } from '../../model/plan/schema';
import { takeBackMoves } from '../../model/plan/take-back';
import { rangeOf } from './create';
import { flattenMerges } from './flatten-merges';

/** Repeats a plan's edits, and its order, in a fresh plan over other commits. */
export async function carryEdits(repository: Repository, draft: Plan, given: Plan): Promise<Plan> {
  const unlisted = await unlistedCommits(repository, draft);
  const wasFlattened = given.steps.some((step) => isMerge(step) && unlisted.has(step.id));
  const fresh = wasFlattened ? await flattenMerges(repository, given, { except: unlisted }) : given;
  const successor = await matchSteps(repository, draft, fresh);
  const amended = await amendmentsOf(repository, draft, fresh, successor);
  // A split commit that was amended has changes that none of its parts knows of.
  const leaving = draft.steps.filter(
    ({ id, source, partial }) => id === String(source) && (!successor.has(id) || (partial && amended.has(id))),
  );
  const old = takeBackMoves(
    draft,
    leaving.map(({ id }) => id),
  );
  const oldSteps = stepsById(old.steps);
  const predecessor = new Map(Array.from(successor, ([from, to]) => [to, oldSteps.get(from)]));
  const steps = fresh.steps.map((step): Step => {
    const before = predecessor.get(step.id);
    if (!before) return unlisted.has(step.id) ? { ...step, action: 'drop' } : step;
    const edited = stillFitting(before, amended.get(before.id));
    const joined = edited.joined && { ...edited.joined, of: edited.joined.of.map((id) => successor.get(id) ?? id) };
    return { ...edited, ...(joined && { joined }), id: step.id, source: step.source, parents: step.parents };
  });
  const { tip, start, onto } = fresh.scope;
  let plan: Plan = {
    ...setScope(old, { tip, start, base: fresh.scope.base, onto }),
    steps,
    head: fresh.head,
    placements: [],
  };

  const onBranch = stepsUnder(oldSteps, old.head);
  const elsewhere = old.steps.filter(({ id }) => !onBranch.has(id));
  // A commit that was moved to another branch is no longer on this one.
  plan = removeSteps(plan, new Set(elsewhere.flatMap(({ id }) => successor.get(id) ?? [])));

  // Walk the old order, and bring each step that is out of turn to its place.
  const sources = new Set(fresh.steps.map(({ source }) => source));
  const isAdded = ({ id, source }: Step): boolean =>
    id !== String(source) && !(id.startsWith('part-') && source && !sources.has(source));
  const placed = new Set<StepId>();
  const isWaiting = (step: Step | undefined): boolean => !!step && predecessor.has(step.id) && !placed.has(step.id);
  let at = 0;
  for (const { step } of layOut(old.steps, old.head)) {
    const id = successor.get(step.id) ?? (isAdded(step) ? step.id : undefined);
    if (!id || !onBranch.has(step.id)) continue;
    while (at < plan.steps.length && !isWaiting(plan.steps[at])) at++;
    if (!successor.has(step.id)) {
      const parent = stepOf(step.parents[0]);
      const below = parent && (successor.get(parent) ?? (placed.has(parent) ? parent : undefined));
      plan = insertSteps(plan, below ?? plan.steps[at - 1]?.id ?? null, [step]);
    } else if (plan.steps[at]?.id !== id && !isMerge(step)) plan = moveSteps(plan, [id], at);
    placed.add(id);
  }

  // Steps bound for other branches go along, as long as what they are built on does.
  const sent = new Map<StepId, Step>();
  const formerBase = old.scope.onto === old.scope.base && old.scope.base && successorOfBase(old.scope.base, plan);
  const targetNow = (target: Target): Target | undefined => {
    if (target.kind !== 'step') return (target.kind === 'base' && formerBase) || target;
    const id = successor.get(target.id) ?? (placed.has(target.id) || sent.has(target.id) ? target.id : undefined);
    return id && onStep(id);
  };
  // A commit that leaves this branch must arrive on the other, so it goes onto the nearest commit that is left.
  const nearest = (target: Target): Target => {
    const gone = target.kind === 'step' && oldSteps.get(target.id);
    return targetNow(target) ?? (gone && gone.parents[0] ? nearest(gone.parents[0]) : base);
  };
  const carried = stepsById(steps);
  for (const step of elsewhere) {
    const isFromHere = !!step.source && successor.has(stepId(step.source));
    const parents = step.parents.flatMap((parent) => (isFromHere ? nearest(parent) : (targetNow(parent) ?? [])));
    const now = carried.get(successor.get(step.id) ?? step.id) ?? step;
    if (parents.length === step.parents.length) sent.set(step.id, { ...now, parents });
  }
  const placements = old.placements.flatMap((placement) => {
    const to = targetNow(placement.to);
    return to ? { ...placement, to } : [];
  });
  return withoutStrayFolds(old, { ...plan, steps: [...plan.steps, ...sent.values()], placements }, successor);
}

/** The step for a commit that was the base, once the plan reaches further back. */
function successorOfBase(base: Oid, { steps }: Plan): Target | undefined {
  return steps.some(({ id }) => id === stepId(base)) ? onStep(stepId(base)) : undefined;
}

/** What is new in a commit that was amended after the draft saw it. */
interface Amendment {
  files: boolean;
  message: boolean;
}

async function amendmentsOf(
  { store }: Repository,
  old: Plan,
  fresh: Plan,
  successor: ReadonlyMap<StepId, StepId>,
): Promise<Map<StepId, Amendment>> {
  const freshSteps = stepsById(fresh.steps);
  const read = async (oid: Oid): Promise<{ message: string; change: string }> => {
    const { tree, parents, message } = await store.commit(oid);
    return { message, change: JSON.stringify(await diffTrees(store, await store.treeOf(parents[0]), tree)) };
  };
  const amended = new Map<StepId, Amendment>();
  for (const { id, source } of old.steps) {
    const now = freshSteps.get(successor.get(id) ?? id)?.source;
    if (!source || !now || now === source) continue;
    const [seen, unseen] = [await read(source), await read(now)];
    amended.set(id, { files: seen.change !== unseen.change, message: seen.message !== unseen.message });
  }
  return amended;
}

/** A step less the edits that would discard what the user has not seen. */
function stillFitting(step: Step, amendment: Amendment | undefined): Step {
  if (!amendment?.files && !amendment?.message) return step;
  const { message, joined, patches: all = [], upstream: _upstream, ...rest } = step;
  const words = amendment.message ? {} : { ...(message !== undefined && { message }), ...(joined && { joined }) };
  const patches = all.filter(({ kind }) => kind !== 'folder' || !amendment.files);
  const fitting: Step = { ...rest, ...words, ...(patches.length > 0 && { patches }) };
  return { ...fitting, action: asPicked(fitting) };
}

/** A squash goes into the commit that it was meant for, or into none. */
function withoutStrayFolds(old: Plan, plan: Plan, successor: ReadonlyMap<StepId, StepId>): Plan {
  const now = (id: StepId): StepId => successor.get(id) ?? id;
  let result = plan;
  for (const [id, target] of foldTargets(old)) {
    const into = foldTargets(result).get(now(id));
    if (target && into !== undefined && into !== now(target)) result = setAction(result, [now(id)], 'pick');
  }
  return result;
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
