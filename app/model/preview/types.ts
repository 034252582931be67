import type { Conflict, MergeInput } from '../conflict/conflict';
import type { Answer } from '../conflict/schema';
import type { FileChange } from '../git/changes';
import type { Oid } from '../git/oid';
import type { RefMove } from '../git/refs';
import type { StepId } from '../plan/schema';
import type { Problem } from '../refusals/refusal';
import type { Warning } from '../refusals/warning';

export type StepState =
  /** Keeps its id and signature. */
  | 'unchanged'
  | 'clean'
  /** Has conflicts, and the plan answers them all. */
  | 'resolved'
  | 'conflict'
  /** Touches a file whose conflict, further down, has no answer yet. */
  | 'waiting'
  /** Its change is there already, so it is left out. */
  | 'empty'
  | 'upstream'
  | 'dropped'
  /** A squash with no commit to go into. */
  | 'stranded';

/** Why a conflict arose: the other commit that changed the same place, and what happened to it. */
export interface Cause {
  kind: 'comes-later' | 'dropped' | 'comes-earlier' | 'new-base';
  commit: Oid;
  subject: string;
}

export interface StepConflict extends Conflict {
  input: MergeInput;
  /** The new history so far; null before the first commit. */
  placedCommit: Oid | null;
  /** The commit that brings the other side. */
  appliedCommit: Oid | null;
  answer: Answer | null;
  cause: Cause | null;
  /** Whether it is answered with the original history's file, since the commits were only reordered. */
  isAsOriginal?: boolean;
}

export interface StepResult {
  id: StepId;
  source: Oid | null;
  subject: string;
  state: StepState;
  /** The new commit that holds this step's change. */
  commit: Oid | null;
  conflicts: StepConflict[];
  /** The trees before and after this step, as later steps build on them. Null until it is known to apply. */
  change: { from: Oid; to: Oid } | null;
  /** Whether its commit, or the one before, holds files that later steps do not build on. */
  hasOwnFiles: boolean;
  /** For a step that is not in the plan's list: the branch that brings it along. */
  follower?: string;
}

/** A branch that sits on commits which the plan rewrites. */
export interface Follower {
  ref: string;
  ownCommits: number;
  follows: boolean;
  /** The other work tree that has it checked out, which keeps it from following. */
  busyIn: string | null;
}

export interface Preview {
  status: 'unchanged' | 'ready' | 'conflicts' | 'refused';
  /** One line for the Timeline. */
  title: string;
  /** The plan's steps, oldest first, then those of following branches. */
  steps: StepResult[];
  moves: RefMove[];
  followers: Follower[];
  /** The tags on rewritten commits that can follow them. They do if `scope.follow` names them. */
  tags: string[];
  warnings: Warning[];
  /** Why the status is `refused`. */
  blockers: Problem[];
  commitsBefore: number;
  commitsAfter: number;
  /** The edited branch afterwards. While there are conflicts, it is provisional. */
  tip: Oid | null;
  /** How its final files differ from today's, leaving out those that wait on a conflict. */
  finalChanges: FileChange[];
  /** The name that `keepOld` gives, or would give, to the old history. */
  oldHistoryName: string | null;
  /** How many of the commits that Apply will write have been checked. Null unless the status is `ready`. */
  proof: { commits: number } | null;
}
