import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  statSync,
  symlinkSync,
  unlinkSync,
  utimesSync,
} from 'node:fs';
import { join, posix } from 'node:path';
import { entryAt } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import { checkoutPrefix } from '../../git/work-tree/checkout-prefix';
import { Disk } from '../../git/work-tree/disk';
import { writeBytes } from '../../git/work-tree/file-bytes';
import { editIndex, rereadIndex, withScratchIndex } from '../../git/work-tree/index-file';
import { lockIndex, unlockIndex } from '../../git/work-tree/index-lock';
import { type Entry, modes, type Oid, sameEntry } from '../../model/git/oid';
import { problemOf, Refusal, systemCode } from '../../model/refusals/refusal';
import { show } from '../../model/text/show';
import { diskPath } from '../../system/disk-path';
import { patiently } from '../../system/patience';
import { removeFile } from '../../system/remove';
import { renamePatiently } from '../../system/rename';
import { joinRecords, toRaw } from '../../system/text/raw';
import { indexChangesOf, type PathMove } from '../journal/schema';
import type { CheckoutPlan, DiskEdit } from './checkout-types';
import { readDiskFile, recoverBytes } from './disk-file';
import type { Site } from './site';

/**
 * Windows replaces no file that is open, even where its holder lets others write, as Java does. So the test there is
 * to open it with libuv's UV_FS_O_EXLOCK, which shares with nobody.
 */
const probe = process.platform === 'win32' ? 0x10000000 : 'r+';
/** Enough for a scanner. To give up here costs nothing, so the user soon hears of a file that an editor keeps open. */
const probePatienceMs = process.platform === 'win32' ? 4000 : 0;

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
  const { store } = repository;
  const plain: FileEdit[] = [];
  for (const { path, entry, exactly } of plan.disk) {
    if (exactly && (await recoverBytes(store, exactly)))
      await writeBytes(store, exactly.bytes, folder, path, exactly.permissions);
    else if (entry && entry.mode !== modes.submodule) plain.push({ path, entry });
  }
  await checkOut(repository, plan, plain, tree, folder);

  // By this, undo knows whether a file is still as it was written.
  const [written, prepared] = [new Map(plan.disk.map(({ path, entry }) => [path, entry])), new Disk(folder)];
  for (const { path, disk } of plan.files) {
    const entry = written.get(path);
    if (disk && entry && prepared.hasFile(path)) disk.to = await readDiskFile(store, prepared, path, entry);
  }
}

interface FileEdit {
  path: string;
  entry: Entry;
}

async function checkOut(
  repository: Repository,
  plan: CheckoutPlan,
  edits: FileEdit[],
  tree: Oid,
  folder: string,
): Promise<void> {
  if (!edits.length) return;
  mkdirSync(folder, { recursive: true });
  const git = await withScratchIndex(repository);
  await git.run(['read-tree', tree]);
  // Only a file with a local edit carried along differs from the commit's.
  const committed = await Promise.all(edits.map(({ path }) => entryAt(repository.store, tree, path)));
  await editIndex(
    repository,
    git,
    edits.filter(({ entry }, n) => !sameEntry(entry, committed[n])),
  );
  const args = ['checkout-index', '-z', '--stdin'];
  const input = joinRecords(edits.map(({ path }) => path));
  const { gitDir, workTree } = repository.location;
  const prefix = workTree && checkoutPrefix(workTree, folder);
  if (prefix && !plan.files.some(({ path }) => posix.basename(path) === '.gitattributes'))
    await git.run([...args, `--prefix=${prefix}`], { input, cwd: workTree });
  // In an empty work tree Git takes the attributes from the index, which has the new ones.
  else await git.run(args, { input, cwd: folder, env: { GIT_DIR: gitDir, GIT_WORK_TREE: folder } });
}

/** Refuses while a file that must be replaced is held open by another program, or lies in a read-only folder. */
export function requireWritable(workTree: string, plan: CheckoutPlan): void {
  const disk = new Disk(workTree);
  for (const path of [...plan.disk.map((edit) => edit.path), ...plan.renames.flatMap(({ from, to }) => [from, to])]) {
    let folder = posix.dirname(path);
    while (folder !== '.' && !disk.stat(folder)?.isDirectory()) folder = posix.dirname(folder);
    try {
      accessSync(diskPath(workTree, folder), constants.W_OK);
    } catch (error) {
      throw cannotWrite(path, error);
    }
    try {
      if (disk.stat(path)?.isFile()) patiently(show(path), () => requireNotHeld(workTree, path), probePatienceMs);
    } catch (error) {
      throw cannotWrite(path, error);
    }
  }
}

function requireNotHeld(workTree: string, path: string): void {
  try {
    closeSync(openSync(diskPath(workTree, path), probe));
  } catch (error) {
    // A file that is merely read-only can still be replaced.
    if (systemCode(error) === 'EBUSY') throw error;
  }
}

function cannotWrite(path: string, error: unknown): unknown {
  const { code, cure } = problemOf(error);
  return code === 'bug' ? error : new Refusal(code, `${show(path)} cannot be written (${systemCode(error)}).`, cure);
}

/**
 * Moves the prepared files into place and updates the index. After a crash it can simply run again.
 * Gives the files that it left alone because they had changed since the plan was made.
 */
export async function finishCheckout(
  repository: Repository,
  site: Site & { workTree: string },
  plan: Pick<CheckoutPlan, 'files' | 'renames' | 'disk' | 'flags'>,
  folder: string,
): Promise<string[]> {
  const { workTree, gitDir } = site;
  await lockIndex(gitDir);
  const skipped: string[] = [];
  const failures: unknown[] = [];
  const prepared = new Disk(folder);
  const attempt = ({ path }: { path: string }, write: () => boolean): void => {
    try {
      if (!(failures.length ? write() : patiently(show(path), write))) skipped.push(path);
    } catch (error) {
      failures.push(cannotWrite(path, error));
    }
  };
  const arrivals = new Set(plan.renames.map(({ to }) => to));
  const removals = plan.disk.filter(({ entry }) => !entry);
  for (const edit of removals) if (!arrivals.has(edit.path)) attempt(edit, () => remove(workTree, edit));
  for (const move of inSafeOrder(plan.renames)) attempt({ path: move.from }, () => rename(workTree, move));
  for (const edit of removals) if (arrivals.has(edit.path)) attempt(edit, () => remove(workTree, edit));
  for (const edit of plan.disk) {
    const isDue = edit.entry?.mode === modes.submodule || (edit.entry && prepared.hasFile(edit.path));
    if (isDue) attempt(edit, () => place(workTree, edit, prepared));
  }
  await replaceIndex(repository, site, plan);
  unlockIndex(gitDir);
  if (failures.length) throw failures[0];
  return skipped;
}

/** Respin holds the index's lock, so Git works on a copy, which then takes its place. */
async function replaceIndex(
  repository: Repository,
  { git: own, gitDir }: Site,
  { files, flags }: Pick<CheckoutPlan, 'files' | 'flags'>,
): Promise<void> {
  const [index, copy] = [join(gitDir, 'index'), join(gitDir, 'respin', 'index.partial')];
  for (const file of [copy, `${copy}.lock`]) removeFile(file);
  if (existsSync(index)) {
    const { atime, mtime } = statSync(index);
    copyFileSync(index, copy);
    // Git goes by the index's own date to know which files may have changed too fast for their dates to show it.
    utimesSync(copy, atime, mtime);
  }
  const git = own.with({ env: { GIT_INDEX_FILE: copy }, config: { 'core.fsync': 'index' } });
  const present = await rereadIndex(repository, git, copy);
  // What the user has staged since a crash is theirs.
  const due = indexChangesOf(files).filter(
    ({ path, from, to }) => !sameEntry(from, to) && sameEntry(present.get(path), from),
  );
  if (!due.length) return;
  const edits = due.map(({ path, to }) => ({ path, entry: to }));
  await editIndex(repository, git, edits);
  const edited = new Set(due.map(({ path }) => path));
  for (const flag of new Set(flags.map((entry) => entry.flag))) {
    const paths = flags.flatMap((entry) => (entry.flag === flag && edited.has(entry.path) ? entry.path : []));
    await git.run(['update-index', flag, '-z', '--stdin'], { input: joinRecords(paths) });
  }
  // Only to spare the next `git status` some work, so a filter that fails here does no harm.
  await git.run(['update-index', '-q', '--ignore-submodules', '--unmerged', '--refresh'], { expect: 'any' });
  renamePatiently(copy, index);
}

function remove(workTree: string, { path, stamp }: DiskEdit): boolean {
  const now = new Disk(workTree);
  if (now.hasFile(path)) {
    if (now.stamp(path) !== stamp) return false;
    unlinkSync(diskPath(workTree, path));
  }
  removeEmptyAbove(workTree, path);
  return true;
}

/** A file whose new place is another's old one waits for that. */
function inSafeOrder(renames: readonly PathMove[]): PathMove[] {
  const sources = new Set(renames.map(({ from }) => from));
  return [...renames.filter(({ to }) => !sources.has(to)), ...renames.filter(({ to }) => sources.has(to))];
}

function rename(workTree: string, { from, to }: PathMove): boolean {
  const now = new Disk(workTree);
  if (!now.stat(from)) return true;
  if (now.obstacles(to).length) return false;
  if (now.stat(to)) removeEmptyFolders(workTree, to);
  mkdirSync(diskPath(workTree, posix.dirname(to)), { recursive: true });
  renameSync(diskPath(workTree, from), diskPath(workTree, to));
  removeEmptyAbove(workTree, from);
  return true;
}

function removeEmptyAbove(workTree: string, path: string): void {
  const now = new Disk(workTree);
  for (let folder = path; folder !== '.'; folder = posix.dirname(folder)) {
    if (now.stat(folder)?.isDirectory() && !removeIfEmpty(workTree, folder)) break;
  }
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
  // Windows does not rename over a read-only file.
  if (process.platform === 'win32' && now.stat(path)?.isFile()) chmodSync(target, 0o666);
  try {
    renameSync(source, target);
  } catch (error) {
    // A linked work tree can be on another disk than its Git folder.
    if (systemCode(error) !== 'EXDEV') throw error;
    const beside = diskPath(workTree, posix.join(posix.dirname(path), '.respin-partial'));
    removeFile(beside);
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
