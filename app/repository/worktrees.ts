import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { toRaw } from '../text/raw';
import type { Repository } from './repository';

/** Branches that another work tree has checked out, or is rebasing or bisecting, each with that work tree's folder. */
export async function branchesBusyElsewhere(repository: Repository): Promise<Map<string, string>> {
  const { commonDir, gitDir, workTree } = repository.location;
  const busy = new Map<string, string>();
  const linked = join(commonDir, 'worktrees');
  if (!existsSync(linked)) return busy;

  let folder = '';
  for (const record of await repository.git.records(['worktree', 'list', '--porcelain', '-z'])) {
    if (record.startsWith('worktree ')) folder = resolve(record.slice('worktree '.length));
    if (record.startsWith('branch ') && folder !== workTree) busy.set(record.slice('branch '.length), folder);
  }

  // During a rebase or bisect HEAD is detached, so Git lists no branch.
  for (const other of [commonDir, ...readdirSync(linked).map((name) => join(linked, name))]) {
    if (other === gitDir) continue;
    const read = (file: string): string =>
      existsSync(join(other, file)) ? toRaw(readFileSync(join(other, file))).trim() : '';
    const bisected = read('BISECT_START');
    const names = [
      read('rebase-merge/head-name'),
      read('rebase-apply/head-name'),
      bisected && `refs/heads/${bisected}`,
    ];
    for (const name of names) if (name) busy.set(name, dirname(resolve(other, read('gitdir'))));
  }
  return busy;
}
