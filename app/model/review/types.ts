import type { Oid } from '../git/oid';

/** What became of a commit. Several can hold at once, except for `same`, `dropped` and `new`. */
export type Fate = 'same' | 'moved' | 'reworded' | 'changed' | 'squashed' | 'split' | 'dropped' | 'upstream' | 'new';

export interface ComparedCommit {
  oid: Oid;
  parents: Oid[];
  subject: string;
  /** The most telling first. */
  fates: Fate[];
  /** The commits on the other side that it is joined to, oldest first. */
  partners: Oid[];
  /** Counted from the newest. Commits that kept their order stand in the same row. */
  row: number;
}

/** Why a final file differs. */
export type Culprit =
  | { kind: 'commit'; side: 'before' | 'after'; commit: Oid; subject: string; fate: Fate }
  | { kind: 'base' | 'rules' | 'order' };

export interface Comparison {
  oldTip: Oid | null;
  newTip: Oid | null;
  /** Newest first. */
  before: ComparedCommit[];
  after: ComparedCommit[];
  rows: number;
  /** Commits that came with a new base, and are not listed. */
  fromBase: number;
  finalFiles: { path: string; culprits: Culprit[] }[];
  /** Those of `finalFiles` that differ in nothing but line endings. */
  lineEndingsOnly: string[];
}

/** One line of a patch or a message, and which of the two commits has it. */
export interface PatchLine {
  in: 'both' | 'before' | 'after';
  /** `@` stands for lines that are left out. */
  sign: string;
  text: string;
}

export interface PatchDifference {
  /** Empty if the messages are the same. */
  message: PatchLine[];
  files: { path: string; lines: PatchLine[]; linesLeftOut: number }[];
  filesLeftOut: number;
  sameFiles: number;
}
