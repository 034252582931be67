import type { FileChange } from '../../model/git/changes';
import { absorbedChanges, absorbedUnrecorded, untrackedBy } from '../../model/plan/patches';
import type { Plan } from '../../model/plan/schema';
import { allBehaviours, behaviourOf, isCleanup, rulesOf } from '../../model/rules/kinds';
import type { Move } from '../../model/rules/kinds/kind';
import { movesOf } from '../../model/rules/paths';

/** What a plan means for uncommitted work, beyond the difference between the old files and the new. */
export interface PlanOnDisk {
  /** Uncommitted changes that its commits now hold. */
  absorbed: FileChange[];
  /** Paths whose files count as absorbed just as the new commits have them. */
  absorbedWhole: string[];
  absorbedPaths: string[];
  /** Whether it converts files to LF, which it does in the history alone. */
  convertsEndings: boolean;
  /** Whether it has Git store text with LF from now on. */
  storesLf: boolean;
  replacesText: boolean;
  moves: Move[];
  /** Whether it takes files out of the history that are to stay on disk. */
  untracks: boolean;
}

export function planOnDisk(plan: Plan): PlanOnDisk {
  const rules = plan.rules.filter(isCleanup).map(behaviourOf);
  return {
    absorbed: absorbedChanges(plan),
    absorbedWhole: absorbedUnrecorded(plan),
    absorbedPaths: plan.absorbed,
    convertsEndings: rules.some((rule) => (rule.changeOver?.rule ?? rule).change?.stage === 'endings'),
    storesLf: rulesOf(plan.rules, 'line-endings').length > 0 || !!plan.catchUp?.normalizes,
    replacesText: rules.some(({ seeks }) => seeks),
    moves: movesOf(allBehaviours([...rulesOf(plan.rules, 'graft'), ...plan.rules.filter(isCleanup)])),
    untracks: plan.rules.length > 0 || plan.steps.some((step) => untrackedBy(step).length > 0),
  };
}
