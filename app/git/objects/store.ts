import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { BoundedMap } from '../../model/collections/bounded-cache';
import type { Entry, ObjectType, Oid } from '../../model/git/oid';
import { damaged } from '../../model/refusals/damaged';
import { limits, megabytes, tooLarge } from '../../model/refusals/limits';
import { renamePatiently } from '../../system/rename';
import type { Scratch } from '../../system/scratch';
import type { Git, GitDescription } from '../run/git';
import { CatFile } from './cat-file';
import { type Commit, formatCommit, parseCommit } from './commit';
import { prepareText } from './commit-text';
import { compress } from './compress';
import { hashObject } from './hash';
import { discardPack, installPack } from './install-pack';
import { Outgoing } from './outgoing';
import { type NewObject, PackDraft } from './pack';
import { Prefetcher } from './prefetch';
import { Tree } from './tree';

export interface SharedStore {
  git: GitDescription;
  packFolder: string;
  algorithm: string;
}

const mostLooseAtOnce = 30;
const mostBytesInMemory = 16 << 20;

/**
 * The repository's objects, plus new ones. New objects stay in memory, move to a scratch folder when Git must see
 * them, and reach the repository only through `persist`.
 */
export class ObjectStore {
  readonly emptyTree: Oid;
  private readonly folder: string;
  private readonly scratchGit: Git;
  private readonly catFile: CatFile;
  private readonly outgoing: Outgoing;
  private readonly prefetcher: Prefetcher | null;
  private readonly unwritten = new Map<Oid, NewObject>();
  private readonly closers: (() => Promise<unknown>)[] = [];
  private unwrittenBytes = 0;
  private flushing: Promise<void> = Promise.resolve();
  private readonly commits = new BoundedMap<Oid, Commit>(50_000);
  private readonly trees = new BoundedMap<Oid, Tree>(3_000_000, (tree) => tree.size + 25);
  private readonly arriving = new Map<Oid, Promise<Tree>>();

  constructor(
    git: Git,
    private readonly repositoryObjects: string,
    private readonly algorithm: string,
    scratch: Scratch,
  ) {
    this.folder = scratch.folder('objects');
    for (const name of ['info', 'pack']) mkdirSync(join(this.folder, name));
    writeFileSync(join(this.folder, 'info', 'alternates'), `${repositoryObjects}\n`);
    this.scratchGit = this.redirect(git);
    this.catFile = new CatFile(this.scratchGit);
    this.outgoing = new Outgoing(() => this.git(), this.folder, repositoryObjects);
    this.prefetcher = Prefetcher.for(this.scratchGit, repositoryObjects);
    this.emptyTree = this.writeTree(new Map());
  }

  /** The same runner, writing its objects to the scratch folder. */
  redirect(git: Git): Git {
    return git.with({
      env: { GIT_OBJECT_DIRECTORY: this.folder },
      config: { 'core.looseCompression': '0', 'core.fsync': 'none' },
    });
  }

  /** A Git that sees every object written so far, and writes its own to the scratch folder. */
  async git(): Promise<Git> {
    const flush = (): Promise<void> => this.flush();
    await (this.flushing = this.flushing.then(flush, flush));
    return this.scratchGit;
  }

  /** A Git that sees these commits, and their history. Unlike `git`, it costs nothing when none of them is new. */
  async gitFor(commits: readonly Oid[]): Promise<Git> {
    return commits.some((oid) => this.unwritten.has(oid)) ? this.git() : this.scratchGit;
  }

  /** Call now and then while writing many objects, to keep memory bounded. */
  async flushIfFull(): Promise<void> {
    if (this.unwrittenBytes > mostBytesInMemory) await this.git();
  }

  /** For another thread. It sees all but the objects that are `inMemory`, and the packs that it saves are found here. */
  share(): SharedStore {
    return { git: this.scratchGit.describe(), packFolder: join(this.folder, 'pack'), algorithm: this.algorithm };
  }

  inMemory(oid: Oid): boolean {
    return this.unwritten.has(oid);
  }

  /** In a partial clone, fetches a file together with the others that are wanted just now. */
  prefetch(oid: Oid): Promise<void> | undefined {
    return this.unwritten.has(oid) ? undefined : this.prefetcher?.fetch(oid);
  }

  async read(oid: Oid, type: ObjectType): Promise<Buffer> {
    if (this.prefetcher && type === 'blob') await this.prefetch(oid);
    const object = this.unwritten.get(oid) ?? (await this.catFile.ask('contents', oid));
    if (object?.type !== type) throw damaged(`${type} ${oid} is missing`);
    if ('size' in object && object.size > limits.fileBytes) {
      throw tooLarge(
        `This needs to look inside a file of ${megabytes(object.size)} (${oid})`,
        'Leave that file as it is, or remove it from the history with Clean up.',
      );
    }
    return object.data;
  }

  /** Type and size, without reading the contents. Null for a missing object. */
  async info(oid: Oid): Promise<{ type: string; size: number } | null> {
    if (this.prefetcher) await this.prefetch(oid);
    const object = this.unwritten.get(oid);
    return object ? { type: object.type, size: object.data.length } : this.catFile.ask('info', oid);
  }

  blob(oid: Oid): Promise<Buffer> {
    return this.read(oid, 'blob');
  }

  /** A copy of a file's first bytes, so that the rest can be let go. Empty for one that is too large to hold. */
  async start(oid: Oid, length: number): Promise<Buffer> {
    if (this.prefetcher) await this.prefetch(oid);
    const object = this.unwritten.get(oid) ?? (await this.catFile.ask('contents', oid));
    if (!object) throw damaged(`blob ${oid} is missing`);
    return Buffer.from(object.data.subarray(0, length));
  }

  async commit(oid: Oid): Promise<Commit> {
    let commit = this.commits.get(oid);
    if (!commit) this.commits.set(oid, (commit = await prepareText(parseCommit(await this.read(oid, 'commit')))));
    return commit;
  }

  /** Commits that are read together have most folders in common, so a read that is under way is shared. */
  tree(oid: Oid): Promise<Tree> {
    const known = this.trees.get(oid) ?? this.arriving.get(oid);
    if (known) return Promise.resolve(known);
    const arriving = this.readTree(oid);
    this.arriving.set(oid, arriving);
    return arriving;
  }

  /** Asked for together. For a walk that compares many, since it answers at once where it can. */
  treePair(a: Oid, b: Oid): [Tree, Tree] | Promise<[Tree, Tree]> {
    const [first, second] = [this.trees.get(a), this.trees.get(b)];
    return first && second ? [first, second] : Promise.all([this.tree(a), this.tree(b)]);
  }

  /** The tree of a commit. Before the first commit there is the empty tree. */
  async treeOf(commit: Oid | null | undefined): Promise<Oid> {
    return commit ? (await this.commit(commit)).tree : this.emptyTree;
  }

  /** The tree of a commit, or the tree itself. */
  async asTree(oid: Oid | null | undefined): Promise<Oid> {
    return oid && !this.commits.has(oid) && (await this.info(oid))?.type === 'tree' ? oid : this.treeOf(oid);
  }

  hash(type: ObjectType, data: Buffer): Oid {
    return hashObject(this.algorithm, type, data);
  }

  /** Give all versions of a file the same `deltaGroup`, such as its path, and they take less time and space. */
  write(type: ObjectType, data: Buffer, deltaGroup?: string): Oid {
    const oid = this.hash(type, data);
    if (!this.unwritten.has(oid)) {
      this.unwritten.set(oid, { type, data, deltaGroup });
      this.unwrittenBytes += data.length;
    }
    return oid;
  }

  writeCommit(commit: Commit): Oid {
    const oid = this.write('commit', formatCommit(commit));
    this.commits.set(oid, commit);
    return oid;
  }

  writeTree(entries: Tree | ReadonlyMap<string, Entry>): Oid {
    const tree = entries instanceof Tree ? entries : Tree.of(entries);
    const oid = this.write('tree', tree.format());
    this.trees.set(oid, tree);
    return oid;
  }

  /** Has Git start on the pack that `persist` is about to be asked for. It writes nothing to the repository. */
  async packAhead(tips: Oid[], known: Oid[]): Promise<void> {
    await this.git();
    this.outgoing.packAhead(tips, known);
    // So that Git has started before this thread is busy again.
    await setImmediate();
  }

  /**
   * Writes the new objects that `tips` reach into the repository, as a pack. `known` are tips that it has.
   * `more` is work that goes on while Git packs, and gives further tips. If it fails, nothing is written.
   */
  async persist(tips: Oid[], known: Oid[], more: Promise<Oid[]> = Promise.resolve([])): Promise<void> {
    const packs: string[] = [];
    const pack = async (wanted: Oid[]): Promise<void> => void packs.push(...(await this.outgoing.pack(wanted, known)));
    const packing = pack(tips);
    try {
      // Neither may still be writing when the other's failure is cleared up.
      await Promise.allSettled([more, packing]);
      const [further] = [await more, await packing];
      if (further.length) await pack(further);
      for (const each of packs) installPack(each, this.repositoryObjects);
    } finally {
      packs.forEach(discardPack);
    }
  }

  /** For whatever else runs Git on these objects for long. */
  beforeClosing(close: () => Promise<unknown>): void {
    this.closers.push(close);
  }

  /** Ends the process that reads the objects. It starts again when needed. */
  async close(): Promise<void> {
    await Promise.all([
      this.catFile.close(),
      this.outgoing.abandon(),
      ...this.closers.splice(0).map((close) => close()),
    ]);
  }

  private async readTree(oid: Oid): Promise<Tree> {
    try {
      const tree = Tree.parse(await this.read(oid, 'tree'), oid.length / 2);
      this.trees.set(oid, tree);
      return tree;
    } finally {
      this.arriving.delete(oid);
    }
  }

  private async flush(): Promise<void> {
    const batch = [...this.unwritten];
    if (batch.length <= mostLooseAtOnce) for (const [oid, object] of batch) await this.writeLoose(oid, object);
    else {
      const pack = new PackDraft(this.algorithm);
      await pack.add(batch);
      pack.saveIn(join(this.folder, 'pack'));
    }
    for (const [oid, { data }] of batch) {
      this.unwritten.delete(oid);
      this.unwrittenBytes -= data.length;
    }
  }

  private async writeLoose(oid: Oid, { type, data }: NewObject): Promise<void> {
    const folder = join(this.folder, oid.slice(0, 2));
    const path = join(folder, oid.slice(2));
    if (existsSync(path)) return;
    mkdirSync(folder, { recursive: true });
    // A running Git must never see half an object.
    const partial = join(this.folder, 'partial');
    writeFileSync(partial, await compress(Buffer.concat([Buffer.from(`${type} ${data.length}\0`), data])));
    renamePatiently(partial, path);
  }
}
