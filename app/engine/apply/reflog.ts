import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { posix } from 'node:path';
import type { Location } from '../../git/repository/repository';
import { isBranch, type RefMove } from '../../model/git/refs';
import { diskPath } from '../../system/disk-path';
import { removeFile } from '../../system/remove';

// `git branch -m` takes a branch's reflog along, but it cannot be part of a transaction. The reftable format has no
// file to copy, so there the reflog starts anew.

function renameIn([first, second, third]: readonly RefMove[]): { from: string; to: string } | null {
  if (!first || !second || third || !isBranch(first.name) || !isBranch(second.name)) return null;
  const [made, deleted] = first.from ? [second, first] : [first, second];
  return !made.from && !deleted.to && made.to === deleted.from ? { from: deleted.name, to: made.name } : null;
}

/** Call just before the refs move. */
export function copyReflog({ commonDir }: Location, moves: readonly RefMove[]): void {
  const rename = renameIn(moves);
  if (!rename || !existsSync(diskPath(commonDir, `logs/${rename.from}`))) return;
  mkdirSync(diskPath(commonDir, posix.dirname(`logs/${rename.to}`)), { recursive: true });
  copyFileSync(diskPath(commonDir, `logs/${rename.from}`), diskPath(commonDir, `logs/${rename.to}`));
}

/** Call if they did not move after all. */
export function dropCopiedReflog({ commonDir }: Location, moves: readonly RefMove[]): void {
  const rename = renameIn(moves);
  if (rename && !existsSync(diskPath(commonDir, rename.to))) removeFile(diskPath(commonDir, `logs/${rename.to}`));
}
