import type { Oid } from '../objects/oid';
import type { Plan } from '../plan/schema';
import type { RefMove, Task, Warning } from '../preview/types';
import type { Problem } from '../refusal';
import type { Refs } from '../repository/refs';
import type { Repository } from '../repository/repository';

/** The history after the plan's rules, which is the history that its steps then work on. */
export interface RuledHistory {
  /** Old to new, for the commits that changed. A dropped commit maps to what took its place. */
  commits: ReadonlyMap<Oid, Oid>;
  /** Commits that the rules left with nothing to say. */
  dropped: ReadonlySet<Oid>;
  /** How every branch and tag would move if the plan had no steps. */
  moves: RefMove[];
  /** Repository settings to write at Apply. */
  config: Record<string, string>;
  /** One line for the Timeline, such as "Clean up with 7 rules". Empty without rules. */
  title: string;
  warnings: Warning[];
  /** Reasons why the plan must not be applied. */
  blockers: Problem[];
  /** Whether a change that the rules alone make to this path is written to disk, and not only to the index. */
  writesToDisk(path: string): boolean;
}

/** Runs rules over a repository's history. One lives as long as the repository is open, so it can cache. */
export class Rewriter {
  constructor(readonly repository: Repository) {}

  async rewrite(_plan: Plan, _refs: Refs, _task: Task): Promise<RuledHistory> {
    const nothing = { moves: [], config: {}, title: '', warnings: [], blockers: [] };
    return { ...nothing, commits: new Map(), dropped: new Set(), writesToDisk: () => true };
  }
}
