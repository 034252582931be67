import type { IndexFlag } from '../../git/work-tree/index-file';
import type { Entry, Oid } from '../../model/git/oid';
import type { DiskFile, FileEffect, FilesEffect, KeptFile, PathMove } from '../journal/schema';
import type { PlanOnDisk } from './plan-on-disk';

/** A file to write or remove, and the stamp of the one that is there now. */
export interface DiskEdit {
  path: string;
  entry: Entry | null;
  stamp: string | null;
  /** The very bytes to write, where they are known from before. */
  exactly?: DiskFile;
}

/** How index and files get from one tree to another with local work intact. */
export interface CheckoutPlan {
  files: FileEffect[];
  /** Files that change place as they are, before any of `disk` is done. */
  renames: PathMove[];
  disk: DiskEdit[];
  /** Index flags to set again, as an entry loses them when it changes. */
  flags: { path: string; flag: IndexFlag }[];
  /** The moves of folders that `renames` carry out. */
  moves: PathMove[];
  /** Uncommitted content that is involved, before and after. The journal holds on to it. */
  localBlobs: Oid[];
  /** The part of it that gets overwritten. */
  kept: KeptFile[];
  /** Untracked files that go on naming the old place of something that moves. */
  unfollowed?: string[];
}

export interface CheckoutRequest {
  from: Oid;
  to: Oid;
  /** Paths to change in the index only. */
  leave: readonly string[];
  /** For undo and redo: the same change as it was last made, or its reverse, with this branch checked out. */
  recorded: FilesEffect | undefined;
  plan: PlanOnDisk | undefined;
  verb: 'apply' | 'undo' | 'redo';
}
