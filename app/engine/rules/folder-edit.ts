import type { ObjectStore } from '../../git/objects/store';
import type { Tree } from '../../git/objects/tree';
import { type Entry, isTree, modes, type Oid } from '../../model/git/oid';

/** Gathers what becomes of a folder's entries. Most answers are known at once, and those cost no promise. */
export class FolderEdit {
  private edited: Map<string, Entry> | undefined;
  private readonly waiting: Promise<void>[] = [];

  constructor(
    private readonly store: ObjectStore,
    private readonly tree: Oid,
    readonly entries: Tree,
  ) {}

  /** Null removes the entry, and so does a folder that is left empty. */
  set(name: string, entry: Entry, oid: Oid | null | Promise<Oid | null>): void {
    if (oid === entry.oid) return;
    if (oid instanceof Promise) return void this.waiting.push(oid.then((known) => this.set(name, entry, known)));
    this.edited ??= new Map(this.entries);
    if (!oid || oid === this.store.emptyTree) this.edited.delete(name);
    else this.edited.set(name, { mode: isTree(entry) ? modes.tree : entry.mode, oid });
  }

  async write(): Promise<Oid> {
    if (this.waiting.length) await Promise.all(this.waiting);
    return this.edited ? this.store.writeTree(this.edited) : this.tree;
  }
}
