import type { ObjectStore } from '../../git/objects/store';
import { entryOrTop, listFiles, namesChanged } from '../../git/objects/tree-walk';
import { type Entry, isTree, type Oid, sameEntry } from '../../model/git/oid';
import type { Move } from '../../model/rules/kinds/kind';
import type { Derivation, TreeChange } from './claim';
import { pathAfter, pathsBefore } from './selected';

export interface Difference {
  /** A commit that shows it. */
  commit: Oid;
  /** That commit's tree, which has the attributes. */
  tree: Oid;
  /** In the new commit. */
  path: string;
  /** The old file that belongs there, and its old path. */
  before: Entry | null;
  source: string | null;
  after: Entry | null;
}

type Place = Pick<Difference, 'commit' | 'tree'>;

/** Gathers the distinct differences between old and new trees, for commits that share their rules. */
export class Comparison {
  readonly differences = new Map<string, Difference>();
  private readonly seen = new Set<string>();
  private readonly moves: Move[];
  /** The places that moves take from and put to. */
  private readonly zones: string[];
  private readonly hasSizes: boolean;

  constructor(
    private readonly store: ObjectStore,
    readonly rules: Omit<Derivation, 'before'>,
  ) {
    this.moves = rules.applied.flatMap(({ move }) => move ?? []);
    const zones = new Set(this.moves.flatMap(({ from, to }) => [from, to]));
    this.zones = zones.has('') ? [''] : [...zones];
    this.hasSizes = rules.applied.some(({ select }) => select?.largerThan !== undefined);
  }

  async add({ commit, before, after }: TreeChange): Promise<void> {
    const place = { commit, tree: after };
    await Promise.all([
      this.zones[0] === '' ? null : this.folder(place, '', before, after),
      this.moved(place, before, after),
    ]);
  }

  /** The paths by which rules select the file at this path of an old tree. */
  oldPathsOf(source: string): string[] {
    const { active, isRuled } = this.rules;
    return isRuled
      ? pathsBefore(
          source,
          active.flatMap(({ move }) => move ?? []),
        )
      : [source];
  }

  /** Null where there is nothing new to compare. */
  private folder(place: Place, prefix: string, before: Oid, after: Oid): Promise<void> | null {
    return before !== after && this.isNew(before + after + prefix) ? this.entries(place, prefix, before, after) : null;
  }

  private async entries(place: Place, prefix: string, before: Oid, after: Oid): Promise<void> {
    const { store } = this;
    const [old, now] = await Promise.all([store.tree(before), store.tree(after)]);
    const inside: Promise<void>[] = [];
    const visit = (name: string, a: Entry | undefined, b: Entry | undefined): void => {
      const path = prefix + name;
      if (this.zones.includes(path)) return;
      const aFolder = a && isTree(a) ? a.oid : null;
      const bFolder = b && isTree(b) ? b.oid : null;
      const inner =
        (aFolder || bFolder) && this.folder(place, `${path}/`, aFolder ?? store.emptyTree, bFolder ?? store.emptyTree);
      if (inner) inside.push(inner);
      this.note(place, path, path, aFolder ? undefined : a, bFolder ? undefined : b);
    };
    for (const name of namesChanged(old, now)) visit(name, old.get(name), now.get(name));
    if (inside.length) await Promise.all(inside);
  }

  private async moved(place: Place, before: Oid, after: Oid): Promise<void> {
    if (!this.zones.length) return;
    const at = (tree: Oid): Promise<(Entry | null)[]> =>
      Promise.all(this.zones.map((zone) => entryOrTop(this.store, tree, zone)));
    const [oldZones, newZones] = await Promise.all([at(before), at(after)]);
    if (!this.isNew(JSON.stringify([oldZones, newZones]))) return;
    const [old, now] = await Promise.all([this.files(oldZones), this.files(newZones)]);
    const unexplained = new Map(now);
    for (const [source, entry] of old) {
      const path = pathAfter(source, this.moves);
      this.note(place, path, source, entry, now.get(path));
      unexplained.delete(path);
    }
    for (const [path, entry] of unexplained) this.note(place, path, path, undefined, entry);
  }

  private async files(entries: (Entry | null)[]): Promise<Map<string, Entry>> {
    const files = new Map<string, Entry>();
    for (const [n, zone] of this.zones.entries()) {
      const entry = entries[n];
      if (entry && !isTree(entry)) files.set(zone, entry);
      else if (entry)
        for (const [path, file] of await listFiles(this.store, entry.oid))
          files.set(zone ? `${zone}/${path}` : path, file);
    }
    return files;
  }

  private note(place: Place, path: string, source: string, before?: Entry, after?: Entry): void {
    if (sameEntry(before, after)) return;
    // Whether a file may go depends on its path alone, unless a rule goes by size.
    const gone = this.hasSizes ? `${before?.oid}${source}` : source;
    const key = after ? `${before?.mode}${before?.oid}${after.mode}${after.oid}${source}` : gone;
    if (this.differences.has(key)) return;
    this.differences.set(key, {
      ...place,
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
