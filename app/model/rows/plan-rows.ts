import type { Oid } from '../git/oid';
import { base, layOut, stepId } from '../plan/graph';
import type { Plan, Scope, StepId, Target } from '../plan/schema';
import { indexed, interleave, type Row, type Rows } from './rows';

export interface PlanRows extends Rows {
  /** The row that a target of the plan stands for. */
  keyOf(target: Target): StepId | undefined;
  /** The row that a branch which follows the plan goes to from this commit. */
  anchorOf(oid: Oid): StepId | undefined;
}

/** The commits that the plan's steps replace, and how many rows it takes to pass them all. */
function rangeIn(history: Rows, { tip, start }: Scope): { range: Set<StepId>; end: number } {
  const [wanted, excluded] = [new Set<string | null>([tip]), new Set<string | null>([start])];
  const range = new Set<StepId>();
  let end = 0;
  for (const { key, parents } of history.all) {
    if (!wanted.size) break;
    end++;
    const isWanted = wanted.delete(key);
    if (excluded.has(key)) for (const parent of parents) excluded.add(parent);
    else if (isWanted) {
      range.add(key);
      for (const parent of parents) wanted.add(parent);
    }
  }
  return { range, end };
}

/** The history with the plan's steps in the place of the commits that they replace. Rows beyond those are not looked at. */
export function planRows(history: Rows, plan: Plan): PlanRows {
  const { tip, onto } = plan.scope;
  const keyOf = (target: Target): StepId | undefined => {
    const name = target.kind === 'step' ? target.id : target.kind === 'commit' ? target.oid : onto;
    return name ? stepId(name) : undefined;
  };
  const steps = layOut(plan.steps, plan.head).map(({ step, depth }): Row => ({
    key: step.id,
    parents: step.parents.flatMap((parent) => keyOf(parent) ?? []),
    oid: step.source,
    side: depth ? 'merged' : 'line',
    step,
  }));
  const ages = new Map(steps.map(({ key }, age) => [key, age]));
  const { range, end } = rangeIn(history, plan.scope);
  const passed = history.all.slice(0, end);

  // A branch goes to the newest step of all that it was built on, so that it loses none of them.
  const anchors = new Map<string, number>();
  for (const { key, parents } of passed.filter((row) => range.has(row.key)).reverse())
    anchors.set(key, Math.max(ages.get(key) ?? -1, ...parents.map((parent) => anchors.get(parent) ?? -1)));
  const anchorOf = (name: string): StepId | undefined => {
    const age = anchors.get(name);
    if (age === undefined) return stepId(name);
    return name === tip ? keyOf(plan.head) : (steps[age]?.key ?? keyOf(base));
  };

  const others = passed
    .filter(({ key }) => !range.has(key) && !ages.has(key))
    .map((row) => ({ ...row, parents: row.parents.flatMap((parent) => anchorOf(parent) ?? []) }));
  const top = indexed(interleave([...steps].reverse(), others));
  return {
    all: top.all.concat(history.all.slice(end)),
    indexOf(key) {
      const [planned, today] = [top.indexOf(key), history.indexOf(key)];
      return planned < 0 && today >= end ? today - end + top.all.length : planned;
    },
    keyOf,
    anchorOf,
  };
}
