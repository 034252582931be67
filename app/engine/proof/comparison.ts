import type { Attributes } from '../../git/attributes/attributes';
import type { ObjectStore } from '../../git/objects/store';
import type { Row } from '../../git/objects/tree-row';
import { diffTrees, entryAt, folderOf } from '../../git/objects/tree-walk';
import { groupBy } from '../../model/collections/groups';
import { type Entry, isTree, type Oid, sameEntry } from '../../model/git/oid';
import type { Move } from '../../model/rules/kinds/kind';
import type { Derivation, TreeChange } from './claim';
import { isIn, pathAfter, pathsBefore } from './selected';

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
  /** Those of its folder, where the walk has come by them. */
  attributes: Attributes | undefined;
}

type Place = Pick<Difference, 'commit' | 'tree'>;

/** Gathers the distinct differences between old and new trees, for commits that share their rules. */
export class Comparison {
  readonly differences = new Map<string, Difference>();
  /** By folder: what each old row was last compared with, and the new rows that were compared with nothing. */
  private readonly seen = new Map<string, { partners: WeakMap<Row, Row | null>; alone: WeakSet<Row> }>();
  private lastMoved: { before: Oid; after: Oid };
  private readonly moves: Move[];
  /** The places that moves take from and put to. */
  private readonly zones: string[];
  private readonly hasSizes: boolean;

  constructor(
    private readonly store: ObjectStore,
    private readonly outside: Attributes,
    readonly rules: Omit<Derivation, 'before'>,
  ) {
    this.moves = rules.applied.flatMap(({ move }) => move ?? []);
    const zones = new Set(this.moves.flatMap(({ from, to }) => [from, to]));
    this.zones = zones.has('') ? [''] : [...zones];
    this.lastMoved = { before: store.emptyTree, after: store.emptyTree };
    this.hasSizes = rules.applied.some(({ select }) => select?.largerThan !== undefined);
  }

  async add({ commit, before, after }: TreeChange): Promise<void> {
    const place = { commit, tree: after };
    await Promise.all([
      this.zones[0] === '' ? null : this.folder(place, '', this.outside, before, after),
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

  private async folder(place: Place, prefix: string, outer: Attributes, before: Oid, after: Oid): Promise<void> {
    if (before === after) return;
    const { store } = this;
    const [old, now] = await store.treePair(before, after);
    const attributes = outer.within(prefix, now);
    const seen = this.seen.get(prefix) ?? { partners: new WeakMap<Row, Row | null>(), alone: new WeakSet<Row>() };
    this.seen.set(prefix, seen);
    const inside: Promise<void>[] = [];
    old.compare(now, (a, b) => {
      const row = a ?? b;
      if (!row || (a ? seen.partners.get(a) === (b ?? null) : seen.alone.has(row))) return;
      if (a) seen.partners.set(a, b ?? null);
      else seen.alone.add(row);
      const path = prefix + row.name;
      if (this.zones.includes(path)) return;
      if (isTree(row.entry))
        inside.push(this.folder(place, `${path}/`, attributes, folderOf(store, a?.entry), folderOf(store, b?.entry)));
      else this.note(place, path, path, a?.entry, b?.entry, attributes);
    });
    if (inside.length) await Promise.all(inside);
  }

  /** Looks only where these two trees differ from the last two: everywhere else they differ from each other as those did. */
  private async moved(place: Place, before: Oid, after: Oid): Promise<void> {
    if (!this.zones.length) return;
    const { store, moves, lastMoved } = this;
    this.lastMoved = { before, after };
    const changed = async (from: Oid, to: Oid): Promise<string[]> =>
      (await diffTrees(store, from, to)).flatMap(({ path }) =>
        this.zones.some((zone) => isIn(path, zone)) ? path : [],
      );
    const [sources, arrivals] = await Promise.all([changed(lastMoved.before, before), changed(lastMoved.after, after)]);
    const fileAt = async (tree: Oid, path: string): Promise<Entry | undefined> => {
      const entry = await entryAt(store, tree, path);
      return entry && !isTree(entry) ? entry : undefined;
    };
    const sourcesOf = groupBy(sources, (source) => pathAfter(source, moves));
    for (const path of new Set([...sourcesOf.keys(), ...arrivals])) {
      const now = await fileAt(after, path);
      let isExplained = false;
      for (const source of new Set([...(sourcesOf.get(path) ?? []), ...pathsBefore(path, moves)])) {
        const old = pathAfter(source, moves) === path && (await fileAt(before, source));
        if (old) this.note(place, path, source, old, now);
        isExplained ||= !!old;
      }
      if (!isExplained) this.note(place, path, path, undefined, now);
    }
  }

  private note(
    place: Place,
    path: string,
    source: string,
    before?: Entry,
    after?: Entry,
    attributes?: Attributes,
  ): void {
    if (sameEntry(before, after)) return;
    // Whether a file may go depends on its path alone, unless a rule goes by size.
    const gone = this.hasSizes ? `${before?.oid}${source}` : source;
    const key = after ? `${before?.mode}${before?.oid}${after.mode}${after.oid}${source}` : gone;
    if (this.differences.has(key)) return;
    this.differences.set(key, {
      commit: place.commit,
      tree: place.tree,
      path,
      source: before ? source : null,
      before: before ?? null,
      after: after ?? null,
      attributes,
    });
  }
}
