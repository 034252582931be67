import type { FileChange } from '../../model/git/changes';
import { absorbedChanges, untrackedBy } from '../../model/plan/patches';
import type { Plan } from '../../model/plan/schema';
import { rulesOf } from '../../model/rules/kinds';
import type { PathMove } from '../journal/schema';

/** What a plan means for uncommitted work, beyond the difference between the old files and the new. */
export interface PlanOnDisk {
  /** Uncommitted changes that its commits now hold. */
  absorbed: FileChange[];
  /** Paths of which an older plan says only that changes were absorbed, and not which. */
  absorbedWhole: string[];
  absorbedPaths: string[];
  moves: PathMove[];
  /** Whether it takes files out of the history that are to stay on disk. */
  untracks: boolean;
}

export function planOnDisk(plan: Plan): PlanOnDisk {
  const recorded = new Set(plan.steps.flatMap(({ absorbed = [] }) => absorbed.map(({ path }) => path)));
  return {
    absorbed: absorbedChanges(plan),
    absorbedWhole: plan.absorbed.filter((path) => !recorded.has(path)),
    absorbedPaths: plan.absorbed,
    moves: rulesOf(plan.rules, 'move').map(({ from, to }) => ({ from, to })),
    untracks: plan.rules.length > 0 || plan.steps.some((step) => untrackedBy(step).length > 0),
  };
}
