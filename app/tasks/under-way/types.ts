import type { Conflict } from '../../model/conflict/conflict';
import type { Answer } from '../../model/conflict/schema';
import type { Oid } from '../../model/git/oid';
import type { GitOperation } from '../../model/refusals/under-way';

export interface Named {
  oid: Oid;
  subject: string;
}

export interface UnderWayConflict extends Conflict {
  answer: Answer | null;
}

/** Where an operation stands that a terminal or an IDE started. */
export interface UnderWay {
  operation: GitOperation;
  /** The branch that it works on, in full. */
  branch: string | null;
  step: { number: number; of: number } | null;
  head: Named | null;
  /** The commit that it stopped at. */
  current: Named | null;
  /** What comes after it, each in a few words. */
  left: string[];
  conflicts: UnderWayConflict[];
  /** When it last did anything, in milliseconds. */
  since: number;
  /** For a rebase: whether other work was done since, which Git's own abort would throw away. */
  abandoned: boolean;
  /** For a merge: whether it is `git merge --squash`, which ends in an ordinary commit. */
  isSquash: boolean;
  /** For a rebase that stands at a `reword`: the message as it is now. */
  reword: string | null;
}

export const actions = ['continue', 'skip', 'abort', 'clear'] as const;
export type UnderWayAction = (typeof actions)[number];

export interface ActionResult {
  /** What happened, in sentences. */
  message: string;
  /** The branch that holds work which the action would have thrown away. */
  saved: string | null;
  /** Whether the message tells of uncommitted work that the user must see to. */
  needsCare: boolean;
  now: UnderWay | null;
}
