import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { toRaw } from '../../system/text/raw';
import type { Repository } from './repository';

/** Branches that another work tree has checked out, or is rebasing or bisecting, each with that work tree's folder. */
export async function branchesBusyElsewhere(repository: Repository): Promise<Map<string, string>> {
  const { commonDir, gitDir, workTree } = repository.location;
  const busy = new Map<string, string>();
  const linked = join(commonDir, 'worktrees');
  if (!existsSync(linked)) return busy;

  const listed: { folder: string; branch?: string }[] = [];
  for (const record of await repository.git.records(['worktree', 'list', '--porcelain', '-z'])) {
    if (record.startsWith('worktree ')) listed.unshift({ folder: resolve(record.slice('worktree '.length)) });
    if (record.startsWith('branch ') && listed[0]) listed[0].branch = record.slice('branch '.length);
  }
  let own = listed.find(({ folder }) => folder === workTree);
  if (!own && workTree) {
    // Git lists a work tree as it was recorded: under its name before a move, in other letter case, or by its Git folder.
    const current = await repository.git.text(['symbolic-ref', '-q', 'HEAD'], { expect: [0, 1] });
    own = listed.find(({ branch }) => branch === current);
  }
  for (const entry of listed) if (entry.branch && entry !== own) busy.set(entry.branch, entry.folder);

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
      ...read('rebase-merge/update-refs')
        .split('\n')
        .filter((line) => line.startsWith('refs/')),
    ];
    for (const name of names) if (name) busy.set(name, dirname(resolve(other, read('gitdir'))));
  }
  return busy;
}
