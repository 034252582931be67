import type { Oid } from '../objects/oid';
import type { RefMove, Warning } from '../preview/types';
import type { Problem } from '../refusal';

/** The history after the plan's rules, which is the history that its steps then work on. */
export interface RuledHistory {
  /** Old to new, for the commits that changed. A dropped commit maps to what took its place, if anything did. */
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
  /** Commits that stand for no old one: an opening commit, and the change-over of line endings. */
  added: readonly Oid[];
  /** How many commits the proof compared. */
  checked: number;
  /** The paths that some commit loses. */
  removed: readonly string[];
}

export const untouched: RuledHistory = {
  commits: new Map(),
  dropped: new Set(),
  moves: [],
  config: {},
  title: '',
  warnings: [],
  blockers: [],
  writesToDisk: () => true,
  added: [],
  checked: 0,
  removed: [],
};
