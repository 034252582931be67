import { groupBy } from '../../model/collections/groups';
import { mapVersions, versions, type Versions } from '../../model/conflict/region';
import type { Side } from '../../model/conflict/schema';
import type { Choices, SettingRow } from '../../model/projects/settings';
import { inWords } from './format';
import { gistOf, gistOfValue, isOnlyResaved } from './gist';
import { descendants, type Item, keyOf, meaningOf, plainValue, type Role } from './item';
import { entriesOf, writeList } from './lists';
import { interleave, whoReordered } from './order';

/** Where in the file the merge is. */
interface Trail {
  id: string;
  label: string;
  place: string[];
}

type Both = { base: Item | undefined } & Record<Side, Item>;

export const top: Trail = { id: '', label: 'Project', place: [] };
const mostNamed = 4;

/** Merges three versions of a tree of items by their keys, and notes each difference between the sides as a row. */
export class ItemMerger {
  readonly rows: SettingRow[] = [];

  constructor(
    private readonly files: Versions<Item>,
    private readonly choices: Choices,
  ) {}

  /** An item that both sides have. */
  merge(items: Both, trail: Trail): Item {
    const { base, placed, applied } = items;
    if (placed.source !== undefined && placed.source === applied.source) return placed;
    const isLayoutNew = base && JSON.stringify(placed.layout) === JSON.stringify(base.layout);
    const children = this.mergeChildren(
      mapVersions((version) => items[version]?.children ?? []),
      placed.role.order,
      { ...trail, place: placed.role.place ? [...trail.place, placed.role.place] : trail.place },
    );
    return {
      name: placed.name === base?.name ? applied.name : placed.name,
      value: this.mergeValue(items, trail),
      children,
      layout: isLayoutNew ? applied.layout : placed.layout,
      role: placed.role,
    };
  }

  /** Notes a row and gives the side to take. While a question is open, what is in place stands in. */
  decide(row: Omit<SettingRow, 'taken'>, proposed: Side | null): Side {
    const taken = this.choices[row.id] ?? proposed;
    this.rows.push({ ...row, taken });
    return taken ?? 'placed';
  }

  private mergeValue(items: Both, trail: Trail): string {
    const { base, placed, applied } = items;
    if (plainValue(placed) === plainValue(applied)) return placed.value;
    const { list, entry } = placed.role;
    if (list && !versions.some((version) => items[version]?.value.includes('<'))) {
      const entries = mapVersions((version) => (items[version] ? entriesOf(items[version], list) : []));
      const models = placed.value === base?.value ? [applied, placed] : [placed, applied];
      return writeList(this.mergeChildren(entries, list.order, trail), list, models);
    }
    const values = mapVersions((version) => (items[version] ? plainValue(items[version]) : null));
    // An empty value can overrule a default, so it is not the same as none.
    const gists = mapVersions((version) => (items[version] ? gistOfValue(items[version]) : null));
    const changer = whoChanged(values) ?? (gists.placed === gists.applied ? 'placed' : whoChanged(gists));
    const row = { ...trail, id: `${trail.id}=`, isEntry: entry !== undefined, values };
    return items[this.decide({ ...row, verdict: changer ? 'kept' : 'asked' }, changer)].value;
  }

  private mergeChildren(lists: Versions<Item[]>, order: Role['order'], trail: Trail): Item[] {
    const keyIn = keysAmong(lists);
    const groups = mapVersions((version) => groupBy(lists[version], keyIn));
    const merged = new Map<string, Item>();
    for (const [key, [first]] of new Map([...groups.applied, ...groups.placed])) {
      const group = mapVersions((version) => groups[version].get(key) ?? []);
      const inner = { ...trail, id: `${trail.id}/${key}`, label: first ? labelOf(first, trail) : '' };
      this.mergeGroup(group, inner).forEach((item, n) => merged.set(`${key}\0${n}`, item));
    }
    const keys = mapVersions((version) => numbered(lists[version].map(keyIn)).filter((key) => merged.has(key)));
    const reorderer = whoReordered(keys);
    let leader: Side = reorderer === 'applied' ? 'applied' : 'placed';
    const shown = reorderer && order === 'matters' ? ordersOf(keys, merged) : null;
    if (shown && shown.placed !== shown.applied) {
      const list = [...merged.values()].find(({ role }) => role.entry)?.role.label ?? 'Entries';
      const label = `Order of ${list.charAt(0).toLowerCase()}${list.slice(1)}`;
      const row = { ...trail, id: `${trail.id}#order`, label, isEntry: false, values: shown };
      const isAsked = reorderer === 'both';
      leader = this.decide({ ...row, verdict: isAsked ? 'asked' : 'kept' }, isAsked ? null : reorderer);
    }
    return interleave(keys, leader, order === 'sorted').flatMap((key) => merged.get(key) ?? []);
  }

  /** The items of one key: nearly always one in each version, or none. */
  private mergeGroup(group: Versions<Item[]>, trail: Trail): Item[] {
    const { base, placed, applied } = group;
    const role = (placed[0] ?? applied[0])?.role ?? {};
    if (role.isOwn || role.isDerived || !arePairs(group, role)) return group[this.chooseWhole(group, role, trail)];
    return placed.map((item, n) =>
      this.merge(
        { base: base[n], placed: item, applied: applied[n] ?? item },
        n ? { ...trail, id: `${trail.id}#${n}` } : trail,
      ),
    );
  }

  private chooseWhole(group: Versions<Item[]>, role: Role, trail: Trail): Side {
    const meanings = mapVersions((version) => group[version].map(meaningOf).join(''));
    if (role.isDerived || meanings.placed === meanings.applied) {
      const texts = mapVersions((version) => JSON.stringify(group[version].map((item) => item.source ?? item)));
      return whoChanged(texts) ?? 'placed';
    }
    const changer = whoChanged(meanings) ?? (role.isOwn ? null : this.whoDidMoreThanResave(group));
    const isAsked = !changer && !role.isOwn;
    const values = mapVersions((version) => {
      const [before, now] = [group.base[0], group[version][0]];
      const changes = isAsked && before && now && now.children.length ? changesIn(before, now) : '';
      return now ? summaryOf(group[version]) + changes : null;
    });
    const row = { ...trail, isEntry: role.entry !== undefined, values };
    if (role.isOwn) return this.decide({ ...row, verdict: 'own' }, changer ?? 'placed');
    return this.decide({ ...row, verdict: isAsked ? 'asked' : 'kept' }, changer);
  }

  private whoDidMoreThanResave(group: Versions<Item[]>): Side | null {
    const { base, placed, applied } = mapVersions((version) => ({ items: group[version], file: this.files[version] }));
    if (isOnlyResaved(base, applied)) return 'placed';
    if (isOnlyResaved(base, placed)) return 'applied';
    const isInBoth = group.placed.length > 0 && group.applied.length > 0;
    return isInBoth && gistOf(group.placed) === gistOf(group.applied) ? 'placed' : null;
  }
}

/** The one side that differs from the original. Null if both do. */
function whoChanged<T>({ base, placed, applied }: Versions<T>): Side | null {
  if (applied === base) return 'placed';
  return placed === base ? 'applied' : null;
}

/** Whether the sides' items stand for one another, so that they can be merged piece by piece. */
function arePairs({ base, placed, applied }: Versions<Item[]>, { isPositional, hingesOn }: Role): boolean {
  if (placed.length !== applied.length || (base.length && base.length !== placed.length)) return false;
  if (placed.length > 1) return !!isPositional;
  const hinge = ([item]: Item[]): string | undefined => item?.children.find(({ name }) => name === hingesOn)?.value;
  const isOneSided =
    base.length && [placed, applied].some(([item]) => item && base[0] && meaningOf(item) === meaningOf(base[0]));
  // A value on one side and elements on the other would make neither.
  const hasElements = ([item]: Item[]): boolean => !!item?.children.some(({ name }) => !name.startsWith('@'));
  if ((placed[0]?.value && hasElements(applied)) || (applied[0]?.value && hasElements(placed))) return false;
  return !hingesOn || hinge(placed) === hinge(applied) || !!isOneSided;
}

function keysAmong(lists: Versions<Item[]>): (item: Item) => string {
  const tied = versions.flatMap((version) => [
    ...groupBy(
      lists[version].filter(({ role }) => role.tieBreak),
      keyOf,
    ),
  ]);
  const shared = new Set(tied.flatMap(([key, items]) => (items.length > 1 ? key : [])));
  return (item) => (shared.has(keyOf(item)) ? `${keyOf(item)} ${item.role.tieBreak}` : keyOf(item));
}

function numbered(keys: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return keys.map((key) => {
    const n = counts.get(key) ?? 0;
    counts.set(key, n + 1);
    return `${key}\0${n}`;
  });
}

/** Each version's entries, less those that start and end all three alike. */
function ordersOf(keys: Versions<string[]>, items: ReadonlyMap<string, Item>): Versions<string> {
  const entries = mapVersions((version) => keys[version].flatMap((key) => items.get(key)?.role.entry ?? []));
  const isAlike = (at: number): boolean =>
    versions.every(
      (version) => entries[version].at(at) !== undefined && entries[version].at(at) === entries.placed.at(at),
    );
  let [start, end] = [0, 0];
  while (isAlike(start)) start++;
  while (isAlike(-end - 1)) end++;
  return mapVersions((version) => {
    const middle = entries[version].slice(start, Math.max(start, entries[version].length - end));
    return [...(start ? ['…'] : []), ...middle, ...(end ? ['…'] : [])].join(', ');
  });
}

function labelOf({ name, role }: Item, outer: Trail): string {
  if (role.label) return role.label;
  if (name === '#note') return 'Comment';
  return /^(@value|state|#entry)$/.test(name) ? outer.label : inWords(name.replace('@', ''));
}

/** A few words for whole items. */
function summaryOf(items: readonly Item[]): string {
  const summaries = items.map((item) => {
    if (item.role.file !== undefined) return item.role.entry ?? item.role.file;
    const inside = descendants(item).filter(({ role }) => !role.isDerived);
    const name = item.role.entry ?? item.role.place;
    const entries = inside.flatMap(({ role }) => role.entry ?? []);
    const hinge = inside.find((each) => each.name === item.role.hingesOn)?.value;
    if (name !== undefined) return entries.length || hinge ? `${name} (${hinge ?? some(entries)})` : name;
    const values = inside.filter(({ name, value }) => value && !/^(@(key|id|name|superClass)|name)$/.test(name));
    const main = values.find((each) => each.name === '@value')?.value;
    return item.value || (main ?? some(entries.length ? entries : values.map(({ value }) => value)));
  });
  return summaries.join(', ');
}

function changesIn(base: Item, applied: Item): string {
  const items = { base, placed: base, applied };
  const merger = new ItemMerger(items, {});
  merger.merge(items, top);
  const changes = merger.rows
    .filter(({ verdict }) => verdict !== 'own')
    .map(({ label, isEntry, values }) => {
      if (values.applied === null) return `without ${isEntry ? values.base : label}`;
      return isEntry ? `with ${values.applied}` : `${label}: ${values.applied}`;
    });
  return changes.length ? `; now ${some(changes)}` : '';
}

function some(names: readonly string[]): string {
  const more = names.length - mostNamed;
  return names.slice(0, mostNamed).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
