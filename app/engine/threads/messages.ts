import type { SharedStore } from '../../git/objects/store';
import type { Oid } from '../../model/git/oid';

/** What a thread is started with. */
export interface Setup {
  store: SharedStore;
  /** See `ByteChange.recipe`. */
  recipe: object;
}

/** One version of a file, and how the rule and the proof each treat its path. */
export interface Task {
  blob: Oid;
  path: string;
  treatment: string;
  proofTreatment: string | null;
}

export interface Converted {
  /** What the rule makes of it. */
  result: Oid;
  cannotChange: boolean;
  /** What the proof's own implementation makes of it, and whether that leaves its own result as it is. */
  expected: Oid | null;
  isStable: boolean;
}

/** A thread answers tasks with as many of these. Null is a file that it has left alone. No tasks end it. */
export type Answer = (Converted | null)[];
