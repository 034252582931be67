import { groupBy } from '../../model/collections/groups';
import { descendants, type Item, keyOf, meaningOf, plainValue } from './item';
import { entriesOf } from './lists';

// A looser likeness than `meaningOf`. It is asked only where both sides changed one thing, so a change that is a mere
// re-saving still shows and is still kept wherever it stands in nothing's way.

/** Empty for a value that is not there or not set. */
export function gistOfValue(item: Item | undefined): string {
  return item ? (item.role.spelling?.(plainValue(item)) ?? plainValue(item)) : '';
}

/** Equal for items that differ only in spelling, in what is empty, or in how often one thing is said. */
export function gistOf(items: readonly Item[], isIgnored: (item: Item) => boolean = () => false): string {
  const gists = (all: readonly Item[]): string[] => {
    const found = all.map(gist).filter(Boolean);
    const distinct = [...new Set(found)];
    return distinct.length > 1 && areWords(all) ? found : distinct;
  };
  const gist = (item: Item): string => {
    const { role } = item;
    if (role.isOwn || role.isDerived || isIgnored(item)) return '';
    const inner = gists(role.list ? entriesOf(item, role.list) : item.children);
    if ((role.list ?? role).order !== 'matters') inner.sort();
    const content = `${role.list ? '' : gistOfValue(item)}\0${inner.join('')}`;
    return content === '\0' && role.entry === undefined ? '' : `${keyOf(item)}\0${content}\x01`;
  };
  return gists(items).join('');
}

/** The words of one setting, such as a command line, among which a repeat means something. */
const areWords = (items: readonly Item[]): boolean =>
  items.every(({ name, children, role }) => name === items[0]?.name && !children.length && role.key === undefined);

/** Some items, and the file that they are in. */
interface Part {
  items: readonly Item[];
  file: Item;
}

/** Whether nobody changed the items, though an IDE may have saved them again, perhaps in another version. */
export function isOnlyResaved(before: Part, after: Part): boolean {
  const [old, now] = [fieldsOf(before.file), fieldsOf(after.file)];
  const inside = new Set(after.items.flatMap((item) => descendants(item)));
  // A new setting is taken to have its default only if the rest of the file has it with the same value.
  const isNewDefault = (item: Item): boolean =>
    !old.has(keyOf(item)) &&
    !!now
      .get(keyOf(item))
      ?.some((other) => other !== item && !inside.has(other) && meaningOf(other) === meaningOf(item));
  const isRetired = (item: Item): boolean => !now.has(keyOf(item));
  const gistWithout = ({ items }: Part, isIgnored: (item: Item) => boolean): string =>
    gistOf(items, (item) => !!item.role.isAlwaysWritten && !items.includes(item) && isIgnored(item));
  return gistWithout(before, isRetired) === gistWithout(after, isNewDefault);
}

const fields = new WeakMap<Item, Map<string, Item[]>>();

function fieldsOf(file: Item): Map<string, Item[]> {
  const found =
    fields.get(file) ??
    groupBy(
      descendants(file).filter(({ role }) => role.isAlwaysWritten),
      keyOf,
    );
  fields.set(file, found);
  return found;
}
