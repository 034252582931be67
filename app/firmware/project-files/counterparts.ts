import { groupBy } from '../../model/collections/groups';
import { mapVersions, type Versions } from '../../model/conflict/region';
import { descendants, type Item, keyOf, pathKey } from './item';
import { entriesOf } from './lists';

type Keyed = Map<string, Item[]>;

const sides = ['placed', 'applied'] as const;
const otherSide = { placed: 'applied', applied: 'placed' } as const;
/** Each candidate is compared with each, which past this many pairs would be slow. */
const mostPairs = 200;

/** Gives one key to items that stand for one another although their keys do not say so. It changes their roles. */
export function keyCounterparts(parents: Versions<Item>): void {
  if (parents.placed.source !== undefined && parents.placed.source === parents.applied.source) return;
  const keyed = (): Versions<Keyed> => mapVersions((version) => groupBy(parents[version].children, keyOf));
  const asWritten = keyed();
  followRenames(asWritten);
  for (const [key, [first]] of asWritten.base)
    if (first?.role.mayRepeat) tellRepeatsApart(mapVersions((version) => asWritten[version].get(key) ?? []));
  const children = keyed();
  for (const [key, [base, second]] of children.base) {
    const [placed, applied] = sides.map((side) => children[side].get(key)?.[0]);
    if (base?.children.length && !second && placed && applied) keyCounterparts({ base, placed, applied });
  }
}

/** A renamed group or configuration keeps its old key, and its name then merges like any other value. */
function followRenames(children: Versions<Keyed>): void {
  const renames = { placed: renamesOn('placed', children), applied: renamesOn('applied', children) };
  const followed = sides.flatMap((side) =>
    [...renames[side]].filter(([old, renamed]) => {
      // Two of one name must not come of it.
      const [namesake] = children[otherSide[side]].get(keyOf(renamed)) ?? [];
      return !namesake || namesake === renames[otherSide[side]].get(old);
    }),
  );
  for (const [old, renamed] of followed) renamed.role = { ...renamed.role, key: old.role.key };
}

/** From the original's item to the side's. Where there is any doubt which became which, none did. */
function renamesOn(side: keyof typeof otherSide, children: Versions<Keyed>): Map<Item, Item> {
  const onlyIn = (these: Keyed, those: Keyed): Item[] =>
    [...these].flatMap(([key, items]) =>
      items.length === 1 && items[0]?.role.canBeRenamed && !those.has(key) ? items : [],
    );
  const [gone, added] = [onlyIn(children.base, children[side]), onlyIn(children[side], children.base)];
  if (gone.length * added.length > mostPairs) return new Map();
  const pairs = gone.flatMap((old) => {
    const forms = [old, ...(children[otherSide[side]].get(keyOf(old)) ?? [])];
    return added.filter((item) => forms.some((form) => isRenamed(form, item))).map((item) => [old, item] as const);
  });
  return new Map(pairs.filter(([old, item]) => pairs.filter(([a, b]) => a === old || b === item).length === 1));
}

function isRenamed(old: Item, item: Item): boolean {
  if (old.name !== item.name) return false;
  if (old.role.tieBreak) return old.role.tieBreak === item.role.tieBreak;
  // Targets for different chips list much the same files, so those say nothing of a target.
  const files = old.role.isFileScope ? [] : filesIn(old);
  if (files.length) return shared(files, filesIn(item)) * 2 > files.length;
  const nameless = ({ source = '' }: Item): string =>
    source.replaceAll(old.role.key ?? '', '').replaceAll(item.role.key ?? '', '');
  return nameless(old) === nameless(item);
}

const filesIn = (group: Item): string[] =>
  descendants(group).flatMap(({ role }) => (role.file === undefined ? [] : pathKey(role.file)));

/** Each of a side's items takes the place of the original's that it is most like. Any left over are new. */
function tellRepeatsApart(group: Versions<Item[]>): void {
  const most = Math.max(...Object.values(group).map(({ length }) => length));
  if (most < 2 || most * most > mostPairs) return;
  const places = new Map(group.base.map((item, n) => [item, n]));
  for (const side of sides) {
    const pairs = group[side].flatMap((item) => group.base.map((old, n) => ({ item, n, gap: distance(old, item) })));
    const taken = new Set<number>();
    for (const { item, n } of pairs.sort((a, b) => a.gap - b.gap)) {
      if (places.has(item) || taken.has(n)) continue;
      places.set(item, n);
      taken.add(n);
    }
  }
  for (const item of Object.values(group).flat())
    item.role = { ...item.role, key: `${item.role.key} ${places.get(item) ?? 'new'}` };
}

function distance(a: Item, b: Item): number {
  const valuesIn = (item: Item): string[] =>
    descendants(item)
      .flatMap((each) => (each.role.list ? entriesOf(each, each.role.list) : each))
      .map(({ value }) => value);
  const [these, those] = [valuesIn(a), valuesIn(b)];
  return these.length + those.length - 2 * shared(these, those);
}

function shared(these: readonly string[], those: readonly string[]): number {
  const known = new Set(those);
  return these.filter((each) => known.has(each)).length;
}
