import type { BigIntStats } from 'node:fs';
import { diffTrees } from '../../git/objects/tree-walk';
import { readRefs } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { Disk } from '../../git/work-tree/disk';
import { onIndexCopy } from '../../git/work-tree/index-copy';
import { asOid, isOid, type Oid } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';
import { joinRecords } from '../../system/text/raw';

/**
 * Commits, to no branch, whatever a hard reset to `target` would destroy that Git did not write itself: edited files,
 * staged changes, and untracked files in the target's way. Null where there is nothing.
 */
export async function commitLocalWork(
  repository: Repository,
  head: Oid,
  target: Oid,
  why: string,
): Promise<Oid | null> {
  const { store } = repository;
  const git = repository.git.with(onIndexCopy(repository));
  const update = (options: string[], paths: string[]): Promise<unknown> =>
    git.run(['update-index', '--add', '--remove', '--replace', ...options, '-z', '--stdin'], {
      input: joinRecords(paths),
    });

  const unmerged = await git.records(['diff-files', '--name-only', '--diff-filter=U', '-z']);
  const isFolder = (path: string): boolean | undefined => onDisk(repository, path)?.isDirectory();
  await update(['--force-remove'], unmerged.filter(isFolder));
  await update(
    [],
    unmerged.filter((path) => !isFolder(path)),
  );
  const staged = asOid(await git.text(['write-tree']));
  await git.run(['add', '--update']);
  const arriving = (await diffTrees(store, staged, await store.treeOf(target))).filter(({ from }) => !from);
  const inTheWay = (path: string): boolean =>
    arriving.some((file) => `${path}/`.startsWith(`${file.path}/`) || file.path.startsWith(`${path}/`));
  const untracked = arriving.length ? await git.records(['ls-files', '--others', '-z']) : [];
  await update(
    [],
    untracked.filter((path) => !path.endsWith('/') && inTheWay(path)),
  );
  const files = asOid(await git.text(['write-tree']));

  const merged = await git.text(['rev-parse', '-q', '--verify', 'AUTO_MERGE^{tree}'], { expect: 'any' });
  const gitsOwn = [await store.treeOf(head), ...(isOid(merged) ? [merged] : [])];
  if (gitsOwn.includes(files) && gitsOwn.includes(staged)) return null;
  const known = (await git.run(['var', 'GIT_COMMITTER_IDENT'], { expect: 'any' })).code === 0;
  const config: Record<string, string> = known ? {} : { 'user.name': 'Respin', 'user.email': 'respin@example.com' };
  const commit = async (tree: Oid, parent: Oid, message: string): Promise<Oid> =>
    asOid(await git.text(['commit-tree', '--no-gpg-sign', tree, '-p', parent, '-m', message], { config }));
  const parent =
    staged === files || gitsOwn.includes(staged) ? head : await commit(staged, head, `Staged changes ${why}`);
  return commit(files, parent, `Files on disk ${why}`);
}

/** Never looks through a symbolic link, behind which lie files that are not the project's. */
export function onDisk({ path: root }: Repository, path: string): BigIntStats | null {
  return new Disk(root).stat(path);
}

/** Makes a branch under the first free name that starts with `stem`, and gives that name. */
export async function branchAt(repository: Repository, stem: string, commit: Oid): Promise<string> {
  const taken = [...(await readRefs(repository)).all.keys()].map((ref) => `${ref.toLowerCase()}/`);
  let name = stem;
  for (let n = 2; taken.some((ref) => ref.startsWith(`refs/heads/${name.toLowerCase()}/`)); n++) name = `${stem}-${n}`;
  const { code, stderr } = await repository.git.run(['branch', '--no-track', '--', name, commit], { expect: 'any' });
  if (code)
    throw new Refusal(
      'bad-branch-name',
      stderr.split('\n')[0]?.replace('fatal: ', 'Git says: ') ?? '',
      'Choose another name.',
    );
  return name;
}
