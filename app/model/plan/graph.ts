import type { Oid } from '../git/oid';
import type { Action, Plan, Step, StepId, Target } from './schema';

/** A step that picks a commit is known by that commit's id; any other step by a name of its own. */
export function stepId(name: string): StepId {
  return name as StepId;
}

export const base: Target = { kind: 'base' };
export const onStep = (id: StepId): Target => ({ kind: 'step', id });
export const onCommit = (oid: Oid): Target => ({ kind: 'commit', oid });
export const stepOf = (target: Target | undefined): StepId | undefined =>
  target?.kind === 'step' ? target.id : undefined;

/** A step that was added to copy a commit, as opposed to the commit's own step or a part of it. */
export const isCopy = (step: Step): boolean => step.id.startsWith('copy-');

/** An id that no step has yet. */
export function freshId(steps: readonly Step[], kind: 'new' | 'copy' | 'part'): StepId {
  const taken = steps.map(({ id }) => Number(new RegExp(`^${kind}-(\\d+)$`).exec(id)?.[1] ?? 0));
  return stepId(`${kind}-${taken.reduce((a, b) => Math.max(a, b), 0) + 1}`);
}

export const isMerge = (step: Step): boolean => step.parents.length > 1;

/** Whether the action puts its change into the commit before it. */
export const folds = (action: Action): boolean => action === 'squash' || action === 'fixup' || action === 'amend';

export function stepsById(steps: readonly Step[]): Map<StepId, Step> {
  const byId = new Map<StepId, Step>();
  for (const step of steps) byId.set(step.id, step);
  return byId;
}

/** Where a step stands. A line is a chain of first parents: the branch itself, or one side of a merge. */
export interface Position {
  step: Step;
  /** The newest step of its line. */
  line: StepId;
  /** 0 on the branch itself, and one more for each merge that leads to it. */
  depth: number;
}

// Plans never change, and a drag asks the same of one at every move of the pointer.
const layouts = new WeakMap<readonly Step[], { head: Target; order: readonly Position[] }>();
const foldings = new WeakMap<readonly Position[], ReadonlyMap<StepId, StepId | null>>();

/** Orders steps oldest first, parents before children, with each side of a merge directly before that merge. */
export function layOut(steps: readonly Step[], head: Target): readonly Position[] {
  const known = layouts.get(steps);
  if (known?.head === head) return known.order;
  const unseen = stepsById(steps);
  const order: Position[] = [];
  const stack: (Position & { next: number })[] = [];
  const enter = (id: StepId | undefined, line: StepId | undefined, depth: number): void => {
    const step = id && unseen.get(id);
    if (!step) return;
    unseen.delete(step.id);
    stack.push({ step, line: line ?? step.id, depth, next: 0 });
  };
  const follow = (tip: StepId | undefined, depth: number): void => {
    enter(tip, undefined, depth);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const index = top.next++;
      if (index < top.step.parents.length) {
        enter(stepOf(top.step.parents[index]), index ? undefined : top.line, top.depth + (index ? 1 : 0));
      } else {
        order.push(top);
        stack.pop();
      }
    }
  };
  follow(stepOf(head), 0);
  // What the head does not reach is bound for other branches. These keep their order, so a second lay-out moves nothing.
  const builtOn = new Set([...unseen.values()].flatMap(({ parents }) => parents.map(stepOf)));
  for (const id of unseen.keys()) if (!builtOn.has(id)) follow(id, 1);
  layouts.set(steps, { head, order });
  return order;
}

/** The steps in the order of `layOut`, which is the order that a plan lists them in. */
export function inOrder(steps: readonly Step[], head: Target): Step[] {
  const order = layOut(steps, head);
  const ordered = order.map(({ step }) => step);
  layouts.set(ordered, { head, order });
  return ordered;
}

/**
 * For each step that folds, the step that starts the commit it goes into; null where there is none.
 * It never folds across lines: that would change a commit which the other side of a merge builds on.
 */
export function foldTargets(plan: Pick<Plan, 'steps' | 'head'>): ReadonlyMap<StepId, StepId | null> {
  const positions = layOut(plan.steps, plan.head);
  const known = foldings.get(positions);
  if (known) return known;
  const targets = new Map<StepId, StepId | null>();
  const openCommit = new Map<StepId, StepId>();
  for (const { step, line } of positions) {
    if (step.action === 'drop') continue;
    const open = openCommit.get(line);
    if (folds(step.action)) targets.set(step.id, open && !isMerge(step) ? open : null);
    if (!targets.get(step.id)) openCommit.set(line, step.id);
  }
  foldings.set(positions, targets);
  return targets;
}

/** The steps that make one commit together with this one: the step that starts it, then those folded into it. */
export function groupOf(plan: Pick<Plan, 'steps' | 'head'>, id: StepId): Step[] {
  const targets = foldTargets(plan);
  const first = targets.get(id) ?? id;
  return plan.steps.filter((step) => step.id === first || targets.get(step.id) === first);
}

/** The steps that a target is built from, itself included. */
export function stepsUnder(byId: Map<StepId, Step>, target: Target): Set<StepId> {
  const start = stepOf(target);
  const found = new Set(start ? [start] : []);
  for (const id of found) {
    for (const parent of byId.get(id)?.parents ?? []) if (parent.kind === 'step') found.add(parent.id);
  }
  return found;
}

/** Says what is wrong with a plan's graph, if anything is. */
export function graphFault(plan: Plan): string | null {
  const seen = new Set<StepId>();
  const unknown = (targets: Target[]): StepId | undefined => targets.map(stepOf).find((id) => id && !seen.has(id));
  for (const step of plan.steps) {
    if (seen.has(step.id)) return `two steps have the id "${step.id}"`;
    const parent = unknown(step.parents);
    if (parent) return `step "${step.id}" builds on "${parent}", which does not come before it`;
    seen.add(step.id);
  }
  const target = unknown([plan.head, ...plan.placements.map(({ to }) => to)]);
  return target ? `there is no step "${target}"` : null;
}
