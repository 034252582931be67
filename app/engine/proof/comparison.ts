import type { ObjectStore } from '../../git/objects/store';
import { entryAt, listFiles } from '../../git/objects/tree-walk';
import { isTree, sameEntry, type Entry, type Oid } from '../../model/git/oid';
import type { Rule } from '../../model/rules/schema';

export interface Difference {
  /** A commit that shows it. */
  commit: Oid;
  /** In the new commit. */
  path: string;
  /** The old file that belongs there, and its old path. */
  before: Entry | null;
  source: string | null;
  after: Entry | null;
}

/** Gathers the distinct differences between old and new trees, for commits that share their rules. */
export class Comparison {
  readonly differences = new Map<string, Difference>();
  private readonly seen = new Set<string>();
  private readonly moves: { from: string; to: string }[];
  /** The places that moves take from and put to. */
  private readonly zones: string[];

  constructor(
    private readonly store: ObjectStore,
    readonly rules: readonly Rule[],
    /** Whether the new trees are those of change-over commits. */
    readonly closing: boolean,
  ) {
    this.moves = rules.filter((rule) => rule.kind === 'move');
    this.zones = [...new Set(this.moves.flatMap(({ from, to }) => [from, to]))];
  }

  async add(commit: Oid, before: Oid, after: Oid): Promise<void> {
    await Promise.all([this.folder(commit, '', before, after), this.moved(commit, before, after)]);
  }

  /** Null where there is nothing new to compare. */
  private folder(commit: Oid, prefix: string, before: Oid, after: Oid): Promise<void> | null {
    return before !== after && this.isNew(before + after + prefix) ? this.entries(commit, prefix, before, after) : null;
  }

  private async entries(commit: Oid, prefix: string, before: Oid, after: Oid): Promise<void> {
    const { store } = this;
    const [old, now] = await Promise.all([store.tree(before), store.tree(after)]);
    const inside: Promise<void>[] = [];
    const visit = (name: string, a: Entry | undefined, b: Entry | undefined): void => {
      const path = prefix + name;
      if (this.zones.includes(path)) return;
      const aFolder = a && isTree(a) ? a.oid : null;
      const bFolder = b && isTree(b) ? b.oid : null;
      const inner =
        (aFolder || bFolder) && this.folder(commit, `${path}/`, aFolder ?? store.emptyTree, bFolder ?? store.emptyTree);
      if (inner) inside.push(inner);
      this.note(commit, path, path, aFolder ? undefined : a, bFolder ? undefined : b);
    };
    old.forEach((entry, name) => {
      const other = now.get(name);
      if (!sameEntry(entry, other)) visit(name, entry, other);
    });
    now.forEach((entry, name) => old.has(name) || visit(name, undefined, entry));
    if (inside.length) await Promise.all(inside);
  }

  private async moved(commit: Oid, before: Oid, after: Oid): Promise<void> {
    if (!this.zones.length) return;
    const at = (tree: Oid): Promise<(Entry | null)[]> =>
      Promise.all(this.zones.map((zone) => entryAt(this.store, tree, zone)));
    const [oldZones, newZones] = await Promise.all([at(before), at(after)]);
    if (!this.isNew(JSON.stringify([oldZones, newZones]))) return;
    const [old, now] = await Promise.all([this.files(oldZones), this.files(newZones)]);
    const unexplained = new Map(now);
    for (const [source, entry] of old) {
      const path = this.moves.reduce((current, { from, to }) => {
        const isIn = (place: string): boolean => `${current}/`.startsWith(`${place}/`);
        return isIn(from) && !(to.length > from.length && isIn(to)) ? to + current.slice(from.length) : current;
      }, source);
      this.note(commit, path, source, entry, now.get(path));
      unexplained.delete(path);
    }
    for (const [path, entry] of unexplained) this.note(commit, path, path, undefined, entry);
  }

  private async files(entries: (Entry | null)[]): Promise<Map<string, Entry>> {
    const files = new Map<string, Entry>();
    for (const [n, zone] of this.zones.entries()) {
      const entry = entries[n];
      if (entry && !isTree(entry)) files.set(zone, entry);
      else if (entry)
        for (const [path, file] of await listFiles(this.store, entry.oid)) files.set(`${zone}/${path}`, file);
    }
    return files;
  }

  private note(commit: Oid, path: string, source: string, before?: Entry, after?: Entry): void {
    if (sameEntry(before, after)) return;
    // Whether a file may go depends on its path alone.
    const key = after ? `${before?.mode}${before?.oid}${after.mode}${after.oid}${source}` : source;
    if (this.differences.has(key)) return;
    this.differences.set(key, {
      commit,
      path,
      source: before ? source : null,
      before: before ?? null,
      after: after ?? null,
    });
  }

  private isNew(key: string): boolean {
    return this.seen.size < this.seen.add(key).size;
  }
}
