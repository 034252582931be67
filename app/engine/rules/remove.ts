import type { ObjectStore } from '../../git/objects/store';
import { Memo } from '../../model/collections/memo';
import { type Entry, isFile, isTree, type Oid } from '../../model/git/oid';
import { FolderEdit } from './folder-edit';

/** Takes files out of trees. */
export class Remover {
  /** Every path met so far, and whether some version of it goes. */
  readonly verdicts = new Map<string, boolean>();
  private readonly limits = new Map<string, number>();
  private readonly folders = new Memo<Oid>();

  constructor(
    private readonly store: ObjectStore,
    /** See `sizeLimits`. */
    private readonly limitFor: (path: string) => number,
    /** Blobs whose size does not count, since rules made them of files that stay. */
    private readonly exempt?: ReadonlySet<Oid>,
  ) {}

  /** Answers at once unless the size counts: this runs for every file of every folder that ever was. */
  goes(path: string, entry: Entry | null): boolean | Promise<boolean> {
    let limit = this.limits.get(path);
    if (limit === undefined) {
      this.limits.set(path, (limit = this.limitFor(path)));
      this.verdicts.set(path, limit < 0);
    }
    return limit < 0 || (limit < Infinity && !!entry && isFile(entry) && this.isLarger(path, entry.oid, limit));
  }

  map(tree: Oid, folder = ''): Promise<Oid> {
    return this.folders.get(tree + folder, async () => {
      const edit = new FolderEdit(this.store, tree, await this.store.tree(tree));
      edit.entries.forEach((entry, name) => {
        if (isTree(entry)) {
          const inner = `${folder}${name}/`;
          return edit.set(name, entry, this.folders.arrived(entry.oid + inner) ?? this.map(entry.oid, inner));
        }
        const goes = this.goes(folder + name, entry);
        if (goes) edit.set(name, entry, goes === true ? null : goes.then((large) => (large ? null : entry.oid)));
      });
      return edit.write();
    });
  }

  private async isLarger(path: string, blob: Oid, limit: number): Promise<boolean> {
    const isLarger = !this.exempt?.has(blob) && ((await this.store.info(blob))?.size ?? 0) > limit;
    if (isLarger) this.verdicts.set(path, true);
    return isLarger;
  }
}
