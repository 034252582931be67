import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  unlinkSync,
} from 'node:fs';
import { join, posix } from 'node:path';
import type { Git } from '../git/git';
import { modes, sameEntry, type Oid } from '../objects/oid';
import { systemCode } from '../refusal';
import { diskPath } from '../repository/disk-path';
import type { Repository } from '../repository/repository';
import { joinRecords, toRaw } from '../text/raw';
import type { CheckoutPlan, DiskEdit } from './checkout-plan';
import { Disk } from './disk';
import { editIndex, withScratchIndex } from './index-file';

/**
 * Writes the new files into a folder of their own, before any ref moves. A full disk or a failing filter then changes
 * nothing, and each file later reaches its place whole, by a rename.
 */
export async function prepareFiles(
  repository: Repository,
  plan: CheckoutPlan,
  tree: Oid,
  folder: string,
): Promise<void> {
  removePrepared(folder);
  const edits = plan.disk.flatMap(({ path, entry }) =>
    entry && entry.mode !== modes.submodule ? { path, entry } : [],
  );
  if (!edits.length) return;
  mkdirSync(folder, { recursive: true });
  const git = await withScratchIndex(repository);
  await git.run(['read-tree', tree]);
  await editIndex(repository, git, edits);
  const args = ['checkout-index', '-z', '--stdin'];
  const input = joinRecords(edits.map(({ path }) => path));
  if (plan.disk.some(({ path }) => posix.basename(path) === '.gitattributes')) {
    // In an empty work tree Git takes the attributes from the index, which has the new ones.
    await git.run(args, { input, cwd: folder, env: { GIT_DIR: repository.location.gitDir, GIT_WORK_TREE: folder } });
  } else await git.run([...args, `--prefix=${folder.replaceAll('\\', '/')}/`], { input });
}

export function removePrepared(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
}

/**
 * Moves the prepared files into place and updates the index. After a crash it can simply run again.
 * Gives the files that it left alone because they had changed since the plan was made.
 */
export async function finishCheckout(
  repository: Repository,
  git: Git,
  workTree: string,
  plan: Omit<CheckoutPlan, 'localBlobs'>,
  folder: string,
): Promise<string[]> {
  const skipped: string[] = [];
  const prepared = new Disk(folder);
  const removals = plan.disk.filter(({ entry }) => !entry);
  for (const edit of removals) if (!remove(workTree, edit)) skipped.push(edit.path);
  for (const edit of plan.disk) {
    const isDue = edit.entry?.mode === modes.submodule || (edit.entry && prepared.hasFile(edit.path));
    if (isDue && !place(workTree, edit, prepared)) skipped.push(edit.path);
  }

  const edits = plan.files.flatMap(({ path, from, to }) => (sameEntry(from, to) ? [] : { path, entry: to }));
  await editIndex(repository, git, edits);
  for (const flag of new Set(plan.flags.map((entry) => entry.flag))) {
    const paths = plan.flags.flatMap((entry) => (entry.flag === flag ? entry.path : []));
    await git.run(['update-index', flag, '-z', '--stdin'], { input: joinRecords(paths) });
  }
  if (edits.length) await git.run(['update-index', '-q', '--unmerged', '--refresh'], { expect: [0, 1] });
  return skipped;
}

function remove(workTree: string, { path, stamp }: DiskEdit): boolean {
  const now = new Disk(workTree);
  if (now.hasFile(path)) {
    if (now.stamp(path) !== stamp) return false;
    unlinkSync(diskPath(workTree, path));
  }
  for (let folder = path; folder !== '.'; folder = posix.dirname(folder)) {
    if (now.stat(folder)?.isDirectory() && !removeIfEmpty(workTree, folder)) break;
  }
  return true;
}

function removeIfEmpty(workTree: string, folder: string): boolean {
  try {
    rmdirSync(diskPath(workTree, folder));
    return true;
  } catch (error) {
    // Not empty, or on Windows some program's working folder. Git leaves those too.
    if (!systemCode(error)) throw error;
    return false;
  }
}

function place(workTree: string, { path, entry, stamp }: DiskEdit, prepared: Disk): boolean {
  const now = new Disk(workTree);
  const target = diskPath(workTree, path);
  const isSubmodule = entry?.mode === modes.submodule;
  if (isSubmodule && now.stat(path)?.isDirectory()) return true;
  if (now.obstacles(path).some((other) => other !== path || now.stamp(path) !== stamp)) return false;
  if (now.stat(path)?.isDirectory()) removeEmptyFolders(workTree, path);
  if (isSubmodule && now.hasFile(path)) unlinkSync(target);
  mkdirSync(diskPath(workTree, isSubmodule ? path : posix.dirname(path)), { recursive: true });
  if (isSubmodule) return true;

  const source = diskPath(prepared.root, path);
  try {
    renameSync(source, target);
  } catch (error) {
    // A linked work tree can be on another disk than its Git folder.
    if (systemCode(error) !== 'EXDEV') throw error;
    const beside = diskPath(workTree, `${path}.respin-${process.pid}`);
    if (prepared.stat(path)?.isSymbolicLink()) symlinkSync(readlinkSync(source, 'buffer'), beside);
    else copyFileSync(source, beside);
    renameSync(beside, target);
    unlinkSync(source);
  }
  return true;
}

function removeEmptyFolders(workTree: string, folder: string): void {
  const names = readdirSync(diskPath(workTree, folder), { encoding: 'buffer' });
  for (const name of names) removeEmptyFolders(workTree, join(folder, toRaw(name)));
  rmdirSync(diskPath(workTree, folder));
}
