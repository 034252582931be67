import type { Oid } from '../../model/git/oid';
import type { Rewrite } from '../../model/git/rewrite';
import type { Preview } from '../../model/preview/types';
import type { Effect } from '../journal/schema';
import type { RuledHistory } from './ground';

/** A preview with what only Apply needs. It stays in the engine. */
export interface Outcome {
  preview: Preview;
  /** All the plan's stages as one. It names only commits that exist afterwards. */
  rewrite: Rewrite;
  /** The stages that come before the steps. */
  ruled: RuledHistory;
  /** With rules or joins: every commit that the branches and tags lead to afterwards. */
  commits: ReadonlySet<Oid> | null;
  /** Paths of the checked-out branch that change in the index only, their files staying as they are. */
  leaveOnDisk: string[];
  /** What Apply changes besides refs, settings and files. */
  effects: Effect[];
  /** The folder with the content that rules have put into Git LFS. */
  waitingLfs(): string;
  /** The arguments for the `pre-rebase` hook. */
  hookArguments: string[];
}
