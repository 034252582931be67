import { writeFileSync } from 'node:fs';
import { carryEdit } from '../../engine/apply/carry';
import { keepFiles } from '../../engine/apply/kept-files';
import type { Repository } from '../../git/repository/repository';
import { Disk } from '../../git/work-tree/disk';
import { hashBytes, writeBytes } from '../../git/work-tree/file-bytes';
import { hashFiles, readIndex } from '../../git/work-tree/index-file';
import { type Entry, isFile, type Oid, sameEntry } from '../../model/git/oid';
import { Refusal } from '../../model/refusals/refusal';
import { listOf } from '../../model/text/show';
import { diskPath } from '../../system/disk-path';
import { removeFile } from '../../system/remove';
import { joinRecords } from '../../system/text/raw';

/** An unstaged edit, or with no `edited` a deletion, that is out of Git's way for a moment. */
export interface SetAside {
  path: string;
  staged: Entry;
  edited: { entry: Entry; bytes: Oid; permissions: number } | null;
}

export function unstagedPaths({ git }: Repository): Promise<string[]> {
  return git.records(['diff', '--name-only', '--no-renames', '--no-ext-diff', '--ignore-submodules', '-z']);
}

/**
 * A rebase goes on only with no unstaged edit, and `git stash` would forget the merge that it is in the middle of. The
 * files are copied to the Timeline first, so that a crash loses none.
 */
export async function setAside(repository: Repository, paths: readonly string[]): Promise<SetAside[]> {
  if (!paths.length) return [];
  const { git, store } = repository;
  const [index, disk] = [await readIndex(git), new Disk(repository.path)];
  const present = paths.filter((path) => disk.stat(path));
  const odd = paths.filter((path) => disk.obstacles(path).length > 0 && !disk.stat(path)?.isFile());
  if (odd.length) {
    throw new Refusal(
      'unstaged-changes',
      `Git cannot go on while there are edits to ${listOf(odd)} that are not part of this commit.`,
      'Put them into it with "git add", or move them out of the way, then continue.',
    );
  }
  const files = present.filter((path) => disk.hasFile(path));
  const entries = await hashFiles(
    repository,
    files.map((path) => ({ path, entry: index.get(path) ?? null })),
  );
  const aside: SetAside[] = [];
  for (const path of paths) {
    const [staged, entry] = [index.get(path), entries.get(path)];
    const permissions = Number(disk.stat(path)?.mode ?? 0) & 0o777;
    const edited = entry ? { entry, bytes: await hashBytes(store, disk, path, true), permissions } : null;
    if (staged) aside.push({ path, staged, edited });
  }
  if (files.length) await keepFiles(repository, `Keep ${listOf(files)} while Git goes on with its rebase`, files);
  await git.run(['checkout-index', '-f', '-u', '-z', '--stdin'], { input: joinRecords([...paths]) });
  return aside;
}

/** Makes the edits again, to the files as Git has left them. Gives those that no longer fit. */
export async function bringBack(repository: Repository, aside: readonly SetAside[]): Promise<string[]> {
  if (!aside.length) return [];
  const { git, store, path: root } = repository;
  const [index, touched] = [await readIndex(git), new Set(await unstagedPaths(repository))];
  const unfitting: string[] = [];
  for (const { path, staged, edited } of aside) {
    const now = index.get(path);
    if (!now || now.unmerged || touched.has(path) || !isFile(now)) {
      if (edited) unfitting.push(path);
    } else if (sameEntry(now, staged)) {
      if (edited) await writeBytes(store, edited.bytes, root, path, edited.permissions);
      else removeFile(diskPath(root, path));
    } else if (edited) {
      const carried = await carryEdit(repository, path, staged, edited.entry, now);
      const args = ['cat-file', '--filters', `--path=${path}`];
      if (carried) writeFileSync(diskPath(root, path), (await (await store.git()).run([...args, carried.oid])).stdout);
      else unfitting.push(path);
    }
  }
  return unfitting;
}
