import type { FileChange } from '../../model/git/changes';
import { absorbedChanges, absorbedUnrecorded, untrackedBy } from '../../model/plan/patches';
import type { Plan } from '../../model/plan/schema';
import { rulesOf } from '../../model/rules/kinds';
import type { PathMove } from '../journal/schema';

/** What a plan means for uncommitted work, beyond the difference between the old files and the new. */
export interface PlanOnDisk {
  /** Uncommitted changes that its commits now hold. */
  absorbed: FileChange[];
  /** Paths whose files count as absorbed just as the new commits have them. */
  absorbedWhole: string[];
  absorbedPaths: string[];
  /** Whether it converts files to LF, which it does in the history alone. */
  convertsEndings: boolean;
  replacesText: boolean;
  moves: PathMove[];
  /** Whether it takes files out of the history that are to stay on disk. */
  untracks: boolean;
}

export function planOnDisk(plan: Plan): PlanOnDisk {
  return {
    absorbed: absorbedChanges(plan),
    absorbedWhole: absorbedUnrecorded(plan),
    absorbedPaths: plan.absorbed,
    convertsEndings: rulesOf(plan.rules, 'line-endings').some(({ way }) => way !== 'attributes'),
    replacesText: rulesOf(plan.rules, 'replace').length > 0,
    moves: rulesOf([...rulesOf(plan.rules, 'graft').flatMap(({ passes }) => passes.flat()), ...plan.rules], 'move').map(
      ({ from, to }) => ({ from, to }),
    ),
    untracks: plan.rules.length > 0 || plan.steps.some((step) => untrackedBy(step).length > 0),
  };
}
