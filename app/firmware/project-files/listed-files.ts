import { groupBy } from '../../model/collections/groups';
import { mapVersions, versions, type Versions } from '../../model/conflict/region';
import { namePart } from '../../model/git/paths';
import { type Item, keyOf, pathKey } from './item';
import type { ItemMerger } from './merge-items';

interface Listing {
  item: Item;
  /** The target or the like within which the file is listed once. */
  scope: Item[];
  path: string;
  /** The same for the same file in the same group. */
  id: string;
  shown: string;
}

/**
 * A file that moves to another group or folder looks like one removed and another added. Where both sides did
 * something of the kind to one file, the merge would list it twice or bring it back, so this asks.
 */
export function withEachFileOnce(merged: Item, files: Versions<Item>, merger: ItemMerger): Item {
  const all = { ...mapVersions((version) => listingsIn(files[version])), merged: listingsIn(merged) };
  const byName = ({ scope, path }: Listing): string => [...scope.map(keyOf), namePart(path)].join('/');
  const named = mapVersions((version) => groupBy(all[version], byName));
  // Where several files share a name, only the whole path says which is which.
  const identify = (listing: Listing): string => {
    const isShared = versions.some((version) => (named[version].get(byName(listing))?.length ?? 0) > 1);
    return isShared ? [...listing.scope.map(keyOf), '', listing.path].join('/') : byName(listing);
  };
  const known = mapVersions((version) => groupBy(all[version], identify));

  const unwanted = new Set<Item>();
  for (const [identity, listings] of groupBy(all.merged, identify)) {
    const had = mapVersions((version) => known[version].get(identity) ?? []);
    const ids = mapVersions((version) => String(had[version].map(({ id }) => id).sort()));
    const isDoubled = listings.length > Math.max(had.placed.length, had.applied.length);
    if (!listings[0] || (new Set(Object.values(ids)).size < 3 && !isDoubled)) continue;
    const side = merger.decide(
      {
        id: `#file ${identity}`,
        label: `Where ${namePart(listings[0].path)} is listed`,
        place: listings[0].scope.map(({ role }) => role.place ?? ''),
        isEntry: false,
        values: mapVersions((version) => had[version].map(({ shown }) => shown).join(', ') || null),
        verdict: 'asked',
      },
      null,
    );
    const others = listings.filter(({ id }) => !had[side].some((wanted) => wanted.id === id));
    // Its group may have gone by another answer, and the file must not go with it.
    if (others.length < listings.length || !had[side].length) for (const { item } of others) unwanted.add(item);
  }
  return unwanted.size ? without(merged, unwanted) : merged;
}

function listingsIn(file: Item): Listing[] {
  const listings: Listing[] = [];
  const visit = (item: Item, scope: Item[], groups: Item[]): void => {
    const { file: path, place, isFileScope } = item.role;
    if (path !== undefined) {
      const group = groups.map(({ role }) => role.place).join(' › ');
      const id = [...groups, item].map(keyOf).join('/');
      listings.push({ item, scope, path: pathKey(path), id, shown: group ? `${path} in ${group}` : path });
    } else if (isFileScope) for (const each of item.children) visit(each, [...scope, item], []);
    else for (const each of item.children) visit(each, scope, place ? [...groups, item] : groups);
  };
  visit(file, [], []);
  return listings;
}

function without(item: Item, unwanted: ReadonlySet<Item>): Item {
  const children = item.children.filter((each) => !unwanted.has(each)).map((each) => without(each, unwanted));
  const isSame = children.length === item.children.length && children.every((each, n) => each === item.children[n]);
  return isSame ? item : { ...item, children, source: undefined };
}
