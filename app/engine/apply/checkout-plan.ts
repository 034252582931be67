import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { diffTrees } from '../../git/objects/tree-walk';
import type { Config } from '../../git/repository/config';
import type { Repository } from '../../git/repository/repository';
import { Disk } from '../../git/work-tree/disk';
import {
  hashFiles,
  indexFileOf,
  readOwnIndex,
  rereadIndex,
  type IndexEntry,
  type IndexFlag,
} from '../../git/work-tree/index-file';
import { requireInsideCheckout, requireRoomFor } from '../../git/work-tree/names';
import { outsideSparseCheckout } from '../../git/work-tree/sparse';
import { modes, sameEntry, type Entry, type Oid } from '../../model/git/oid';
import { limits } from '../../model/refusals/limits';
import { Refusal } from '../../model/refusals/refusal';
import { listOf } from '../../model/text/show';
import { diskPath } from '../../system/disk-path';
import type { FileEffect } from '../journal/schema';
import { carryEdit } from './carry';

/** A file to write or remove, and the stamp of the one that is there now. */
export interface DiskEdit {
  path: string;
  entry: Entry | null;
  stamp: string | null;
}

/** How index and files get from one tree to another with local work intact. */
export interface CheckoutPlan {
  files: FileEffect[];
  disk: DiskEdit[];
  /** Index flags to set again, as an entry loses them when it changes. */
  flags: { path: string; flag: IndexFlag }[];
  /** Uncommitted content that is involved, before and after. The journal holds on to it. */
  localBlobs: Oid[];
}

export interface CheckoutRequest {
  from: Oid;
  to: Oid;
  /** Paths to change in the index only. */
  leave: ReadonlySet<string>;
  /** For undo and redo: index entries to put back exactly, where they have not changed since. */
  restore: readonly FileEffect[];
}

const isSubmodule = (entry: Entry | null): boolean => entry?.mode === modes.submodule;

/** Decides everything and changes nothing. Refuses, naming the files, if local work would be lost. */
export async function planCheckout(
  repository: Repository,
  config: Config,
  workTree: string,
  request: CheckoutRequest,
): Promise<CheckoutPlan> {
  const changes = await diffTrees(repository.store, request.from, request.to);
  const planner = new Planner(repository, new Disk(workTree));
  if (!changes.length) return planner.plan;
  requireInsideCheckout(changes.map(({ path }) => path));

  const index = await readOwnIndex(repository);
  const restore = new Map(request.restore.map((file) => [file.path, file]));
  for (const { path, from, to } of changes) {
    await planner.planIndex(path, from, to, index.get(path), request.leave.has(path), restore.get(path));
  }
  const added = planner.plan.files.flatMap(({ path, from, to }) => (!from && to ? path : []));
  const removed = new Set(planner.plan.files.flatMap(({ path, to }) => (to ? [] : path)));
  const staying = [...index.keys()].filter((path) => !removed.has(path));
  requireRoomFor(added, staying, config.flag('core.ignorecase'));
  planner.checkStagedNames(new Set(added), staying);
  if (config.flag('core.sparsecheckout')) planner.keepOffDisk(await outsideSparseCheckout(repository, added));
  await planner.planDisk(index);
  if (planner.atRisk.size) {
    throw new Refusal(
      'local-work',
      `This would overwrite work that is in no commit: ${listOf([...planner.atRisk], 20)}. Nothing was changed.`,
      'Commit those files, or move them out of the way, then try again.',
    );
  }
  return planner.plan;
}

class Planner {
  readonly plan: CheckoutPlan = { files: [], disk: [], flags: [], localBlobs: [] };
  readonly atRisk = new Set<string>();
  private readonly offDisk = new Set<string>();

  constructor(
    private readonly repository: Repository,
    private readonly disk: Disk,
  ) {}

  /** What is staged stays staged. */
  async planIndex(
    path: string,
    before: Entry | null,
    after: Entry | null,
    indexed: IndexEntry | undefined,
    leave: boolean,
    restore: FileEffect | undefined,
  ): Promise<void> {
    if (indexed?.unmerged) return void this.atRisk.add(path);
    const from = indexed ? { mode: indexed.mode, oid: indexed.oid } : null;
    const isStaged = !sameEntry(from, before);
    let to = after;
    if (restore && sameEntry(from, restore.from)) to = restore.to;
    else if (isStaged) to = leave || sameEntry(from, after) ? from : await this.carry(path, before, from, after);
    if (isStaged || !sameEntry(to, after)) this.hold(from, to);
    this.plan.files.push({ path, from, to, left: leave || sameEntry(from, to) });
    if (indexed?.flag && to) this.plan.flags.push({ path, flag: indexed.flag });
  }

  /** The index cannot hold a file and a folder of one name, and Git would drop the staged one without a word. */
  checkStagedNames(added: ReadonlySet<string>, staying: readonly string[]): void {
    if (!added.size) return;
    const addedFolders = new Set([...added].flatMap(foldersOf));
    for (const path of staying) {
      if (addedFolders.has(path) || foldersOf(path).some((folder) => added.has(folder))) this.atRisk.add(path);
    }
  }

  /** New files outside a sparse checkout enter the index only. */
  keepOffDisk(paths: ReadonlySet<string>): void {
    for (const path of paths) {
      if (this.disk.hasFile(path)) continue;
      this.offDisk.add(path);
      this.plan.flags.push({ path, flag: '--skip-worktree' });
    }
  }

  async planDisk(index: Map<string, IndexEntry>): Promise<void> {
    const { disk } = this;
    const files = this.plan.files.filter(({ path, left }) => !left && !this.offDisk.has(path));
    // Every file is read: Git's stat cache and its "assume unchanged" flag can both miss an edit.
    const present = files.filter(({ path }) => disk.hasFile(path));
    const onDisk = await hashFiles(
      this.repository,
      present.map(({ path, from }) => ({ path, entry: from })),
    );
    const edit = (path: string, entry: Entry | null): void =>
      void this.plan.disk.push({ path, entry, stamp: disk.stamp(path) });

    for (const file of files) {
      const { path, from, to } = file;
      if (!from) continue;
      const found = onDisk.get(path);
      if (isSubmodule(from)) {
        // Its folder is another repository, and is only ever removed when empty.
        if (!to && !found) edit(path, null);
      } else if (!found) {
        // Deleted by the user, or outside a sparse checkout: it stays absent.
      } else if (this.matches(path, found, from)) edit(path, to);
      else if (this.matches(path, found, to)) file.left = true;
      else {
        const carried = await this.carry(path, from, found, to);
        this.hold(found, carried);
        edit(path, carried);
      }
    }

    // By identity, not name: where letter case does not count, "README" finds the "Readme" that is about to go.
    const identity = (path: string): string => `${path.toLowerCase()} ${disk.stamp(path)}`;
    const leaving = new Set(this.plan.disk.flatMap(({ path, entry }) => (entry ? [] : identity(path))));
    for (const file of files) {
      const { path, from, to } = file;
      if (!to || (from && (!isSubmodule(from) || isSubmodule(to)))) continue;
      if (isSubmodule(to) && disk.stat(path)?.isDirectory()) continue;
      const found = onDisk.get(path);
      const obstacles = disk.obstacles(path).filter((other) => !leaving.has(identity(other)));
      if (!obstacles.length) edit(path, to);
      else if (found && !index.has(path) && this.matches(path, found, to)) file.left = true;
      else for (const obstacle of obstacles) this.atRisk.add(obstacle);
    }
  }

  /** A file that was committed with CRLF before an attribute forbade it looks modified to Git, but holds no work. */
  private matches(path: string, found: Entry, wanted: Entry | null): boolean {
    if (sameEntry(found, wanted)) return true;
    const stats = this.disk.stat(path);
    if (found.mode !== wanted?.mode || !stats?.isFile() || stats.size > limits.fileBytes) return false;
    return this.repository.store.hash('blob', readFileSync(diskPath(this.disk.root, path))) === wanted.oid;
  }

  /** A local edit of `base`, made to `target` instead. Where it does not merge cleanly, the path is at risk. */
  private async carry(
    path: string,
    base: Entry | null,
    local: Entry | null,
    target: Entry | null,
  ): Promise<Entry | null> {
    const carried = base && local && target && (await carryEdit(this.repository, path, base, local, target));
    if (carried) return carried;
    this.atRisk.add(path);
    return local;
  }

  private hold(...entries: (Entry | null)[]): void {
    for (const entry of entries) if (entry && !isSubmodule(entry)) this.plan.localBlobs.push(entry.oid);
  }
}

/** Refuses if a file or an index entry that the plan is about to replace has changed since it was made. */
export async function requireUnchanged(repository: Repository, workTree: string, plan: CheckoutPlan): Promise<void> {
  const [index, disk] = [await rereadIndex(repository, repository.git, indexFileOf(repository)), new Disk(workTree)];
  const changed = new Set([
    ...plan.files.flatMap(({ path, from }) => (sameEntry(index.get(path), from) ? [] : path)),
    ...plan.disk.flatMap(({ path, stamp }) => (disk.stamp(path) === stamp ? [] : path)),
  ]);
  if (!changed.size) return;
  const message = `${listOf([...changed], 20)} changed just as Respin was about to write there. Nothing was changed.`;
  throw new Refusal('local-work', message, 'Wait for any build or save to finish, then try again.');
}

function foldersOf(path: string): string[] {
  const folder = posix.dirname(path);
  return folder === '.' ? [] : [folder, ...foldersOf(folder)];
}
