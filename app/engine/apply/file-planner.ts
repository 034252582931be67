import type { Repository } from '../../git/repository/repository';
import type { Disk } from '../../git/work-tree/disk';
import { hashBytes } from '../../git/work-tree/file-bytes';
import { hashFiles, type IndexEntry } from '../../git/work-tree/index-file';
import { addTo } from '../../model/collections/groups';
import type { FileChange } from '../../model/git/changes';
import { type Entry, modes, sameEntry } from '../../model/git/oid';
import { type DiskFile, type FileEffect, indexChangesOf } from '../journal/schema';
import { carryChange, completeAbsorbed, withAbsorbed } from './carry';
import type { CheckoutPlan, CheckoutRequest } from './checkout-types';
import { isCheckoutOf, isSameWithLf, readDiskFile, recoverBytes, sameBytes } from './disk-file';
import type { LocalReferences } from './local-references';
import type { MovedFiles } from './moved-files';

/** One file on its way from the old commit (`from`) to the new (`to`). */
interface Passage extends FileChange {
  /** Its path in the index and the old commit. */
  source: string;
  indexed: Entry | null;
  /** `from`, with the uncommitted changes that `to` has taken in. What is local is measured against this. */
  base: Entry | null;
  left: boolean;
  recorded: FileEffect | undefined;
}

const isSubmodule = (entry: Entry | null): boolean => entry?.mode === modes.submodule;

const asOnDisk = ({ entry, bytes }: DiskFile): Entry => ({ mode: entry.mode, oid: bytes });

/** A file that was committed with CRLF before an attribute forbade it looks modified to Git, but holds no work. */
function matches({ entry, bytes }: DiskFile, wanted: Entry | null): boolean {
  return entry.mode === wanted?.mode && (entry.oid === wanted.oid || bytes === wanted.oid);
}

/** Decides, file by file, what the index and the disk get. */
export class FilePlanner {
  readonly plan: CheckoutPlan;
  readonly atRisk = new Set<string>();
  private readonly vacated: Set<string>;
  /** Files that the index does not have yet, and what lies at their place. */
  private readonly arriving: [FileEffect, Passage, DiskFile | null][] = [];

  constructor(
    private readonly repository: Repository,
    private readonly disk: Disk,
    private readonly index: ReadonlyMap<string, IndexEntry>,
    private readonly moved: MovedFiles,
    private readonly request: CheckoutRequest,
    private readonly references: LocalReferences | null,
  ) {
    const renames = Array.from(moved.onDisk, ([to, from]) => ({ from, to }));
    this.plan = { files: [], renames, disk: [], flags: [], moves: moved.made, localBlobs: [], kept: [] };
    this.vacated = new Set(moved.onDisk.values());
  }

  async planFiles(changes: readonly FileChange[]): Promise<void> {
    const passages = await this.passagesOf(changes);
    // Every file is read: Git's stat cache and its "assume unchanged" flag can both miss an edit.
    const present = passages.flatMap((passage) => {
      const { path, indexed, left } = passage;
      const place = left && !this.followsThoughLeft(passage) ? null : this.placeOf(path);
      return place && this.disk.hasFile(place) ? { path: place, entry: indexed } : [];
    });
    const entries = await hashFiles(this.repository, present);
    for (const passage of passages) {
      const place = this.placeOf(passage.path);
      const entry = place && entries.get(place);
      const found = place && entry ? await readDiskFile(this.repository.store, this.disk, place, entry) : null;
      const file = await this.planIndex(passage, found);
      if (passage.left && file.to && found && place) await this.planLeft(file, passage, found, place);
      if (file.left) continue;
      if (file.to && (!file.from || (isSubmodule(file.from) && !isSubmodule(file.to))))
        this.arriving.push([file, passage, found]);
      else if (file.from) await this.planDisk(file, passage, found);
    }
  }

  /** Call once it is known what leaves. New files outside a sparse checkout enter the index only. */
  async planNewFiles(offDisk: ReadonlySet<string>): Promise<void> {
    // By identity, not name: where letter case does not count, "README" finds the "Readme" that is about to go.
    const identity = (path: string): string => `${path.toLowerCase()} ${this.disk.stamp(path)}`;
    const leaving = new Set(this.plan.disk.flatMap(({ path, entry }) => (entry ? [] : identity(path))));
    const obstaclesAt = (path: string): string[] =>
      this.disk.obstacles(path).filter((other) => !leaving.has(identity(other)) && !this.vacated.has(other));
    for (const { to } of this.plan.renames) for (const other of obstaclesAt(to)) this.atRisk.add(other);

    for (const [file, passage, found] of this.arriving) {
      const { path, to } = file;
      if (isSubmodule(to) && this.disk.stat(path)?.isDirectory()) continue;
      const earlier = passage.recorded?.disk;
      const arrived = this.moved.onDisk.get(path);
      const obstacles = arrived ? [arrived] : obstaclesAt(path);
      if (offDisk.has(path) && !found) this.plan.flags.push({ path, flag: '--skip-worktree' });
      else if (!obstacles.length) await this.write(file, passage, null, earlier ? earlier.to : to, found);
      else if (found && !this.index.has(path) && (matches(found, to) || this.wasLeftBehind(passage))) file.left = true;
      else for (const obstacle of obstacles) this.atRisk.add(obstacle);
    }
  }

  /** The index as the plan leaves it so far, less the files that are in conflict. */
  plannedIndex(): Map<string, Entry> {
    const index = new Map<string, Entry>([...this.index].filter(([, { unmerged }]) => !unmerged));
    for (const { path, to } of indexChangesOf(this.plan.files)) {
      if (to) index.set(path, to);
      else index.delete(path);
    }
    return index;
  }

  /** Stages other versions of staged files. Those on disk stay as they are planned. */
  restage(versions: ReadonlyMap<string, Entry>): void {
    const files = new Map(this.plan.files.map((file) => [file.path, file]));
    for (const [path, to] of versions) {
      const planned = files.get(path);
      const source = planned?.source ?? path;
      const staged = this.index.get(source);
      if (!staged) continue;
      const { mode, oid, flags } = staged;
      if (planned) planned.to = to;
      else {
        this.plan.files.push({ path, from: { mode, oid }, to, left: true, ...(flags.length > 0 && { flags }) });
        for (const flag of flags) this.plan.flags.push({ path, flag });
      }
      this.hold({ mode, oid }, to);
      if (!this.plan.kept.some((kept) => kept.staged && kept.path === source))
        this.plan.kept.push({ path: source, bytes: oid, staged: true });
    }
  }

  private async passagesOf(changes: readonly FileChange[]): Promise<Passage[]> {
    const { leave, recorded, plan, verb } = this.request;
    const byPath = new Map(changes.map((change) => [change.path, change]));
    const { inIndex } = this.moved;
    const sources = new Set(inIndex.values());
    const paths = new Set([...changes.flatMap(({ path }) => (sources.has(path) ? [] : path)), ...inIndex.keys()]);
    // A file that was staged anew is the same in both commits, or in neither.
    for (const { path, source, left } of recorded?.files ?? [])
      if (left && !source && !sources.has(path)) paths.add(path);
    const records = new Map(recorded?.files.map((file) => [file.path, file]));
    // A file that undo brought back into the index was untracked as it moved, so only its old path is on record.
    const removals = new Map(recorded?.files.flatMap((file) => (file.to || file.source ? [] : [[file.path, file]])));
    const leaving = new Set(leave);
    const absorbed = new Map<string, FileChange[]>();
    for (const change of verb === 'undo' ? [] : (plan?.absorbed ?? [])) addTo(absorbed, change.path, change);
    const absorbedWhole = new Set(verb === 'undo' ? [] : plan?.absorbedWhole);

    const passages: Passage[] = [];
    for (const path of paths) {
      const source = inIndex.get(path) ?? path;
      const [from, to] = [byPath.get(source)?.from ?? null, byPath.get(path)?.to ?? null];
      const entry = this.index.get(source);
      if (entry?.unmerged) this.atRisk.add(source);
      const indexed = entry ? { mode: entry.mode, oid: entry.oid } : null;
      const base = absorbedWhole.has(source)
        ? to
        : await withAbsorbed(this.repository, from, absorbed.get(source) ?? []);
      const record = records.get(path) ?? removals.get(source);
      const isUntracked = verb === 'redo' && !recorded && !!plan?.untracks && !!from && !to;
      const isAbsorbed = !!to && !!plan?.absorbedPaths.includes(source);
      const left = (leaving.has(source) && !isAbsorbed) || !!record?.left || isUntracked;
      passages.push({ path, source, from, to, indexed, base, left, recorded: record });
    }
    return passages;
  }

  /** What is staged stays staged. */
  private async planIndex(passage: Passage, found: DiskFile | null): Promise<FileEffect> {
    const { path, source, indexed, recorded, left } = passage;
    const isStaged = !sameEntry(indexed, passage.from);
    let to = passage.to;
    if (recorded && sameEntry(indexed, recorded.from)) to = recorded.to;
    else if (isStaged && left && !sameEntry(indexed, passage.base)) to = await this.stagedOfLeft(passage);
    else if (isStaged || (recorded && !left)) {
      to = await this.carry(passage, indexed, recorded, !sameEntry(indexed, found?.entry));
    }
    if (isStaged || !sameEntry(to, passage.to)) this.hold(indexed, to);
    if (isStaged && indexed && !isSubmodule(indexed) && !sameEntry(indexed, to)) {
      this.plan.kept.push({ path: source, bytes: indexed.oid, staged: true });
    }
    const flags = (indexed ? this.index.get(source)?.flags : recorded?.flags) ?? [];
    if (to) for (const flag of flags) this.plan.flags.push({ path, flag });
    const isSettled =
      sameEntry(indexed, to) &&
      sameEntry(passage.base, passage.from) &&
      !recorded?.disk &&
      (!found || (await this.followed(source, found.entry)) === found.entry);
    const file: FileEffect = {
      path,
      ...(source !== path && { source }),
      from: indexed,
      to,
      left: left || (isSettled && source === path),
      ...(flags.length > 0 && { flags }),
    };
    this.plan.files.push(file);
    return file;
  }

  /** Replaced text and old paths leave a staged version too, or the next commit would bring them back. */
  private async stagedOfLeft({ source, base, indexed, to }: Passage): Promise<Entry | null> {
    const { plan, verb } = this.request;
    if (verb === 'undo' || !indexed || !to) return indexed;
    const staged = await this.followed(source, indexed);
    if (!plan?.replacesText) return staged;
    return (await carryChange(this.repository, source, await this.followed(source, base), staged, to)) ?? staged;
  }

  private followsThoughLeft({ path, source, indexed, recorded }: Passage): boolean {
    if (this.request.verb === 'undo') return !!recorded?.left && !!recorded.disk;
    const place = indexed && this.placeOf(path);
    return !!place && !!this.references?.isStaleOnDisk(source, this.disk, place);
  }

  /** A file that keeps its line endings or its real text on disk changes in its references alone. */
  private async planLeft(file: FileEffect, passage: Passage, found: DiskFile, place: string): Promise<void> {
    const { repository, disk } = this;
    const { source, recorded } = passage;
    const { from, to } = recorded?.disk ?? {};
    const changed = async (version: Entry, part: (file: DiskFile) => Entry): Promise<Entry | null | undefined> =>
      this.request.verb === 'undo'
        ? from && to && carryChange(repository, source, part(from), version, part(to))
        : this.followed(source, version);
    if (!disk.stat(place)?.isFile()) return;
    await hashBytes(repository.store, disk, place, true);
    for (const version of [from, to]) if (version) await recoverBytes(repository.store, version);
    const bytes = await changed(asOnDisk(found), asOnDisk);
    if (!bytes) return;
    const entry = (await changed(found.entry, (version) => version.entry)) ?? bytes;
    this.hold(bytes);
    await this.write(file, passage, found, { ...found, entry, bytes: bytes.oid });
  }

  private async planDisk(file: FileEffect, passage: Passage, found: DiskFile | null): Promise<void> {
    const { path, from, to } = file;
    const earlier = passage.recorded?.disk;
    if (isSubmodule(from)) {
      // Its folder is another repository, and is only ever removed when empty.
      if (!to && !found) this.plan.disk.push({ path, entry: null, stamp: null });
    } else if (!found) {
      // Deleted by the user, or outside a sparse checkout: it stays absent.
      file.disk = { from: null, to: null };
    } else if (earlier?.to && sameBytes(found, earlier.from)) await this.write(file, passage, found, earlier.to);
    else if (earlier?.from && this.request.verb === 'undo') {
      const since = { from: earlier.from.entry, to: earlier.to?.entry ?? null };
      const carried = await carryChange(this.repository, path, since.from, found.entry, since.to);
      await this.write(
        file,
        passage,
        found,
        carried === undefined ? await this.followIndex(file, passage, found) : carried,
      );
    } else {
      const wanted = await this.followIndex(file, passage, found);
      await this.write(file, passage, found, (await this.isOnlyConverted(passage, found, wanted)) ? found : wanted);
    }
  }

  /** A converted file keeps its bytes. For one with absorbed work, only its content can tell that no more changes. */
  private async isOnlyConverted({ source }: Passage, found: DiskFile, wanted: Entry | null): Promise<boolean> {
    const { plan, verb } = this.request;
    if (verb === 'undo' || !plan?.convertsEndings || !plan.absorbedPaths.includes(source)) return false;
    return !!wanted && (await isSameWithLf(this.repository.store, found.entry, wanted));
  }

  /** The file with its unstaged edits made to the new version. */
  private async followIndex(file: FileEffect, passage: Passage, found: DiskFile): Promise<Entry | null> {
    if (matches(found, file.from)) return file.to;
    if (matches(found, file.to)) return found.entry;
    if (!sameEntry(passage.base, passage.from)) return this.carry(passage, found.entry);
    return this.carry({ ...passage, from: file.from, base: file.from, to: file.to }, found.entry);
  }

  /** A local version, brought along to the new commit. Where it does not merge cleanly, the path is at risk. */
  private async carry(
    passage: Passage,
    local: Entry | null,
    recorded?: FileEffect,
    isOlder = false,
  ): Promise<Entry | null> {
    const { repository } = this;
    const { source, from, base, to } = passage;
    if (recorded && this.request.verb === 'undo') {
      const back = await carryChange(repository, source, recorded.from, local, recorded.to);
      if (back !== undefined) return back;
    }
    const versions = { committed: from, absorbed: base, local };
    const complete = sameEntry(base, from) ? local : await completeAbsorbed(repository, source, versions, isOlder);
    const [start, edited] = [await this.followed(source, base), await this.followed(source, complete)];
    const carried = await carryChange(repository, source, start, edited, to);
    if (carried !== undefined) return carried;
    this.atRisk.add(source);
    return local;
  }

  private async followed(source: string, entry: Entry | null): Promise<Entry | null> {
    return this.references ? this.references.follow(source, entry) : entry;
  }

  /** Replaces `found`, having kept what no commit has of it. `inTheWay` is a file that leaves under another spelling. */
  private async write(
    file: FileEffect,
    passage: Passage,
    found: DiskFile | null,
    wanted: DiskFile | Entry | null,
    inTheWay = found,
  ): Promise<void> {
    const { store } = this.repository;
    const { path } = file;
    const exactly = wanted && 'bytes' in wanted ? wanted : undefined;
    const entry = wanted && ('bytes' in wanted ? wanted.entry : wanted);
    const stays = exactly ? sameBytes(found, exactly) : found ? matches(found, entry) : !entry;
    file.disk = { from: found, to: stays ? found : (exactly ?? null) };
    if (!sameEntry(entry, passage.to)) this.hold(entry);
    const place = this.placeOf(path);
    if (found && place && !(await isCheckoutOf(store, found, passage.from))) {
      const bytes = this.disk.stat(place)?.isFile() ? await hashBytes(store, this.disk, place, true) : found.bytes;
      this.plan.localBlobs.push(bytes, found.entry.oid);
      if (!stays) this.plan.kept.push({ path: place, bytes, staged: false });
    }
    if (stays) return;
    const stamp = place && inTheWay ? this.disk.stamp(place) : null;
    this.plan.disk.push({ path, entry, stamp, ...(exactly && { exactly }) });
  }

  /** With no record for this branch: whether an untracked file is one that the operation had left on disk. */
  private wasLeftBehind({ recorded }: Passage): boolean {
    return this.request.verb === 'undo' && !recorded && !!this.request.plan?.untracks;
  }

  /** Where the file lies now that will be at this path once folders have moved. */
  private placeOf(path: string): string | null {
    return this.moved.onDisk.get(path) ?? (this.vacated.has(path) ? null : path);
  }

  private hold(...entries: (Entry | null)[]): void {
    for (const entry of entries) if (entry && !isSubmodule(entry)) this.plan.localBlobs.push(entry.oid);
  }
}
