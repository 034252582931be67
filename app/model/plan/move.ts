import { keepAncestors } from './forks';
import { base, inOrder, isMerge, layOut, onStep, type Position, stepOf, stepsById, stepsUnder } from './graph';
import { keepJoinedMessages } from './joined-messages';
import type { Plan, Step, StepId, Target } from './schema';

/** The link from a step, or from the branch's head, to one of its parents. */
interface Edge {
  child: StepId | null;
  index: number;
}

/** Takes steps out of the graph. What was built on one is built on its first parent instead. */
export function removeSteps(plan: Plan, ids: ReadonlySet<StepId>): Plan {
  const standIn = new Map<StepId | undefined, Target>();
  const bypass = (target: Target): Target => standIn.get(stepOf(target)) ?? target;
  const steps: Step[] = [];
  for (const step of plan.steps) {
    if (ids.has(step.id)) standIn.set(step.id, bypass(step.parents[0] ?? base));
    else if (!step.parents.some((parent) => standIn.has(stepOf(parent)))) steps.push(step);
    else steps.push({ ...step, parents: step.parents.map(bypass) });
  }
  const placements = plan.placements.map((placement) => ({ ...placement, to: bypass(placement.to) }));
  return { ...plan, steps, head: bypass(plan.head), placements };
}

/**
 * Moves steps, in their present order, into a gap of the list: gap 0 is before the oldest step, and gap
 * `steps.length` after the newest. Merges stay where they are; other steps can move past them.
 */
export function moveSteps(plan: Plan, ids: readonly StepId[], gap: number): Plan {
  const wanted = new Set(ids);
  const positions = layOut(plan.steps, plan.head);
  const moving = positions.filter(({ step }) => wanted.has(step.id) && !isMerge(step));
  const moved = new Set(moving.map(({ step }) => step.id));
  const stays = ({ step }: Position): boolean => !moved.has(step.id);
  const older = positions.slice(0, gap).filter(stays);
  const newer = positions.slice(gap).filter(stays);
  if (!moving[0] || moving.every((position, n) => position === positions[older.length + n])) return plan;

  const rest = removeSteps(plan, moved);
  const steps = moving.map(({ step }) => step);
  const below = older.at(-1);
  // Past the newest of their own line, steps that are bound for another branch stay bound for it.
  const placed =
    below?.line === moving[0].line && isElsewhere(plan, below)
      ? insertElsewhere(rest, below.step.id, steps)
      : insertAt(rest, edgeBetween(rest, below, newer, moving[0].depth), steps);
  return keepAncestors(plan, keepJoinedMessages(plan, placed));
}

/** Puts new steps, oldest first, directly after a step in its line; with null, before all others. */
export function insertSteps(plan: Plan, after: StepId | null, steps: Step[]): Plan {
  const positions = layOut(plan.steps, plan.head);
  const at = positions.findIndex(({ step }) => step.id === after);
  if (after && isElsewhere(plan, positions[at])) return keepJoinedMessages(plan, insertElsewhere(plan, after, steps));
  const edge = edgeBetween(plan, positions[at], positions.slice(at + 1), positions[at]?.depth ?? 0);
  return keepJoinedMessages(plan, insertAt(plan, edge, steps));
}

/** Whether a step is bound for another branch than the edited one. */
function isElsewhere({ steps, head }: Plan, position: Position | undefined): boolean {
  return !!position?.depth && !stepsUnder(stepsById(steps), head).has(position.step.id);
}

/** Such a line ends in a placement, and not in the head. All that was built on `after` is built on the new steps. */
function insertElsewhere(plan: Plan, after: StepId, steps: Step[]): Plan {
  const chain = steps.map((step, n) => ({
    ...step,
    parents: [onStep(steps[n - 1]?.id ?? after), ...step.parents.slice(1)],
  }));
  const raised = (target: Target): Target => (stepOf(target) === after ? onStep(steps.at(-1)?.id ?? after) : target);
  const all = plan.steps.flatMap((step) =>
    step.id === after ? [step, ...chain] : { ...step, parents: step.parents.map(raised) },
  );
  const placements = plan.placements.map((placement) => ({ ...placement, to: raised(placement.to) }));
  return { ...plan, steps: inOrder(all, plan.head), placements };
}

/** Where the oldest end of a merge's side meets another line, the gap is two edges: steps then keep their depth. */
function edgeBetween(plan: Plan, older: Position | undefined, newer: Position[], depth: number): Edge {
  const [next] = newer;
  if (!next) return { child: null, index: 0 };
  const parents = plan.steps.find(({ id }) => id === next.step.id)?.parents ?? [];
  const index = older ? parents.map(stepOf).lastIndexOf(older.step.id) : 0;
  if (next.depth > depth && next.depth > (older?.depth ?? 0)) {
    const outer = newer.find((position) => (older ? position.line === older.line : position.depth === 0));
    if (outer) return { child: outer.step.id, index: 0 };
    // Steps bound for other branches come after the branch's own.
    if (!newer.some((position) => position.depth === 0) && !older?.depth) return { child: null, index: 0 };
  }
  return { child: next.step.id, index: Math.max(index, 0) };
}

function insertAt(plan: Plan, { child, index }: Edge, steps: Step[]): Plan {
  const owner = plan.steps.find(({ id }) => id === child);
  let below = owner ? owner.parents[index] : plan.head;
  const chain = steps.map((step) => {
    const linked = { ...step, parents: below ? [below, ...step.parents.slice(1)] : [] };
    below = onStep(step.id);
    return linked;
  });
  if (!below) return plan;
  const parents = [...(owner?.parents ?? [])];
  parents[index] = below;
  const head = owner ? plan.head : below;
  const all = [...plan.steps.map((step) => (step === owner ? { ...step, parents } : step)), ...chain];
  return { ...plan, head, steps: inOrder(all, head) };
}
