import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { underWay, type GitOperation } from '../../model/refusals/under-way';
import type { Repository } from './repository';

export type { GitOperation };

/** What Git, started by a terminal or an IDE, is in the middle of in this work tree. */
export async function operationUnderWay(repository: Repository): Promise<GitOperation | null> {
  const has = (...path: string[]): boolean => existsSync(join(repository.location.gitDir, ...path));
  // With the reftable format these two are refs, not files.
  const hasRef = async (name: string): Promise<boolean> =>
    has('reftable')
      ? (await repository.git.run(['rev-parse', '-q', '--verify', name], { expect: [0, 1] })).code === 0
      : has(name);
  if (has('rebase-apply', 'applying')) return 'am';
  if (has('rebase-merge') || has('rebase-apply')) return 'rebase';
  if (has('MERGE_HEAD')) return 'merge';
  if (await hasRef('REVERT_HEAD')) return 'revert';
  if ((await hasRef('CHERRY_PICK_HEAD')) || has('sequencer', 'todo')) return 'cherry-pick';
  return has('BISECT_LOG') ? 'bisect' : null;
}

export async function requireNoOperation(repository: Repository): Promise<void> {
  const operation = await operationUnderWay(repository);
  if (operation) throw underWay(operation);
}

/** `git merge --squash` leaves no other trace until its commit is made, and holds up nothing. */
export function isSquashUnderWay({ location }: Repository): boolean {
  return existsSync(join(location.gitDir, 'SQUASH_MSG'));
}
