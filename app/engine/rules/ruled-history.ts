import type { Oid } from '../../model/git/oid';
import type { RefMove } from '../../model/git/refs';
import type { Problem } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';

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
  /** New first commits that hold only .gitignore and .gitattributes, by the old first commit that each goes beneath. */
  openings: ReadonlyMap<Oid, Oid>;
  /** Commits that convert line endings on top of a branch, by the branch's old tip. */
  closings: ReadonlyMap<Oid, Oid>;
  /** How many commits a splice or import brings, besides those among the openings. */
  added: number;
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
  openings: new Map(),
  closings: new Map(),
  added: 0,
  checked: 0,
  removed: [],
};
