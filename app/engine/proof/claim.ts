import type { Oid } from '../../model/git/oid';
import type { Refs } from '../../model/git/refs';
import type { Rewrite } from '../../model/git/rewrite';
import type { Plan, Step, StepId, Target } from '../../model/plan/schema';
import type { StepResult } from '../../model/preview/types';
import type { Behaviour } from '../../model/rules/kinds/kind';

/** How a tree was made: by these rules from another. */
export interface Derivation {
  before: Oid;
  /** The rules that were run on it. */
  applied: readonly Behaviour[];
  /** The rules that cover it, whose results `before` may hold already. */
  active: readonly Behaviour[];
  /** Whether `before` has been through the rules once, so that its files have their new paths. */
  isRuled?: boolean;
  /** If so: the files that the rules give a commit which has none. A first commit's own change starts from these. */
  supplied?: Oid | undefined;
}

export interface TreeChange extends Derivation {
  commit: Oid;
  after: Oid;
  /** All the rules of the earlier clean-up that a graft repeats here. */
  cleanup?: readonly Behaviour[];
}

/** What a plan's steps are said to have made. */
export interface StepsClaim {
  /** The plan's own, then those that following branches bring. */
  steps: readonly Step[];
  results: ReadonlyMap<StepId, StepResult>;
  /** By the first step of each commit, whether or not that commit is kept. */
  trees: ReadonlyMap<StepId, Derivation>;
  /** Where the branches that follow are to end. */
  heads: ReadonlyMap<string, Target>;
}

/** What a preview says that Apply will write. */
export interface Claim extends StepsClaim {
  plan: Plan;
  refs: Refs;
  /** The whole plan's. */
  rewrite: Rewrite;
  /** That of the joins and rules alone, which stands for every commit that no step makes. */
  unedited: Rewrite;
  rules: readonly Behaviour[];
  /** The commits to check: with rules or joins, all that the branches and tags will lead to. */
  commits: readonly Oid[];
  /** The commits that rules add, first commits and change-overs, with the rules that make each. */
  made: ReadonlyMap<Oid, readonly Behaviour[]>;
  /** A graft's own commits, through each earlier clean-up in turn. */
  grafted: readonly TreeChange[];
}
