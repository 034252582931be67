import { grouped } from '../text/show';
import { Refusal } from './refusal';

/** Far above what projects bring, and low enough that going past one is refused before memory runs out. */
export const limits = {
  /** One file, when Respin must look inside it. Files that are only carried along can be any size. */
  fileBytes: 256 << 20,
  /** A plan, todo list or other file that is named to Respin. */
  givenFileBytes: 400 << 20,
  /** What one run of Git may print, such as the pack of an older repository. V8's strings end at 512 MB. */
  gitOutputBytes: 256 << 20,
  /** A file whose uncommitted edit is merged into its new version. */
  carriedBytes: 32 << 20,
  folderDepth: 256,
  /** Files and folders in one commit, or that differ between two. */
  changedPaths: 500_000,
  steps: 100_000,
};

export const megabytes = (bytes: number): string => `${grouped(Math.ceil(bytes / (1 << 20)))} MB`;

/** `what` is a clause, such as "The plan has more than 100,000 commits". */
export function tooLarge(what: string, cure: string): Refusal {
  return new Refusal('too-large', `${what}, which is past Respin's limit. Nothing was changed.`, cure);
}
