import type { WholeHistory } from '../../git/history/history';
import type { ParentsCache } from '../../git/history/reachable';
import { noRewrite, type Rewrite } from '../../model/git/rewrite';
import type { Problem } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';
import type { Grafted } from '../joins/graft';
import type { RulesResult } from '../rules/run-rules';

/** A history for steps to work on. */
export interface Ground {
  /** What has become of the commits that steps build on. */
  history: Rewrite;
  /** The same for those that they take their changes from, which a graft cleans apart. */
  sources: Rewrite;
}

/** The history after a plan's joins and rules. It does not depend on the steps, so edits leave it as it is. */
export interface RuledHistory extends Ground {
  /** The same without the clean-up rules. */
  plain: Ground;
  /** Null where no rule or join covers the whole history. */
  whole: { before: WholeHistory; joined: WholeHistory; parents: ParentsCache } | null;
  rules: RulesResult | null;
  graft: Grafted | null;
  /** One line for the Timeline, such as "Clean up with 7 rules". Empty without rules. */
  title: string;
  warnings: Warning[];
  /** Reasons why the plan must not be applied. */
  blockers: Problem[];
}

const asItIs: Ground = { history: noRewrite, sources: noRewrite };

export const untouched: RuledHistory = {
  ...asItIs,
  plain: asItIs,
  whole: null,
  rules: null,
  graft: null,
  title: '',
  warnings: [],
  blockers: [],
};

/** The paths that some commit loses. */
export function removedBy({ rules, graft }: RuledHistory): string[] {
  return [...new Set([...(graft?.removed ?? []), ...(rules?.removed ?? [])])].sort();
}
