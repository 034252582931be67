import type { ObjectStore } from '../../git/objects/store';
import { type Entry, isFile, isTree, type Oid } from '../../model/git/oid';
import { FolderMap } from './folder-map';

/** Takes files out of trees. */
export class Remover {
  /** Every path met so far, and whether some version of it goes. */
  readonly verdicts = new Map<string, boolean>();
  private readonly limits = new Map<string, number>();
  private readonly folders = new Map<string, FolderMap>();

  constructor(
    private readonly store: ObjectStore,
    /** See `sizeLimits`. */
    private readonly limitFor: (path: string) => number,
    /** Blobs whose size does not count, since rules made them of files that stay. */
    private readonly exempt?: ReadonlySet<Oid>,
  ) {}

  /** Answers at once unless the size counts. */
  goes(path: string, entry: Entry | null): boolean | Promise<boolean> {
    let limit = this.limits.get(path);
    if (limit === undefined) {
      this.limits.set(path, (limit = this.limitFor(path)));
      this.verdicts.set(path, limit < 0);
    }
    return limit < 0 || (limit < Infinity && !!entry && isFile(entry) && this.isLarger(path, entry.oid, limit));
  }

  async map(tree: Oid, folder = ''): Promise<Oid> {
    const known =
      this.folders.get(folder) ?? new FolderMap(this.store, (name, entry) => this.fateOf(folder + name, entry));
    this.folders.set(folder, known);
    return known.map(tree, await this.store.tree(tree));
  }

  private fateOf(path: string, entry: Entry): Oid | null | Promise<Oid | null> {
    if (isTree(entry)) return this.map(entry.oid, `${path}/`);
    const goes = this.goes(path, entry);
    return goes instanceof Promise ? goes.then((large) => (large ? null : entry.oid)) : goes ? null : entry.oid;
  }

  private async isLarger(path: string, blob: Oid, limit: number): Promise<boolean> {
    const isLarger = !this.exempt?.has(blob) && ((await this.store.info(blob))?.size ?? 0) > limit;
    if (isLarger) this.verdicts.set(path, true);
    return isLarger;
  }
}
