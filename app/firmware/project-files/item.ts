/**
 * A piece of a project file: an element, an attribute, a section, a line. Between them the items hold every character,
 * so a file that is read and written again is the same.
 */
export interface Item {
  /** An attribute's starts with "@". */
  name: string;
  /** As written, with its escapes. Empty if there are children. */
  value: string;
  children: Item[];
  layout: Layout;
  role: Role;
  /** The text that it was read from. Items that a merge makes have none. */
  source?: string | undefined;
  /** Where a syntax gathers lines from all over the file: which it was. */
  line?: number;
}

/** The text around an item's name and value, which means nothing to the IDE. */
export interface Layout {
  before: string;
  between: string;
  after: string;
}

/** What an item means. A format gives one to each. */
export interface Role {
  /** What tells it from other items of its name beside it. */
  key?: string | undefined;
  /** Tells apart those that turn out to share a key. */
  tieBreak?: string | undefined;
  /** Stands for the name in telling items apart, where that holds a number which changes. */
  stem?: string;
  label?: string | undefined;
  /** Its step in the trail that says where a setting is. */
  place?: string | undefined;
  /** It is a member of the list that `label` names, and is shown as this. */
  entry?: string;
  /** It lists this file. */
  file?: string;
  /** Within it, a file is listed once. */
  isFileScope?: boolean;
  /** One computer's own state, which never conflicts. */
  isOwn?: boolean;
  /** A count or an id: never shown, and never a conflict. */
  isDerived?: boolean;
  /** Several with the same key are told apart by their positions. */
  isPositional?: boolean;
  /** Its key is a name that the user can change. */
  canBeRenamed?: boolean;
  /** A merge by lines often leaves several with one key, which are told apart by what they hold. */
  mayRepeat?: boolean;
  /** The IDE writes it whether or not it is set, so it comes and goes with the IDE's version. */
  isAlwaysWritten?: boolean;
  /** Gives the same for two ways of writing one value, and nothing for a way of leaving it unset. */
  spelling?: ((value: string) => string) | undefined;
  /** Where the sides differ in this child, the rest cannot be mixed. */
  hingesOn?: string;
  /** Of its children. Without this, any order will do. */
  order?: 'matters' | 'sorted';
  list?: List;
}

/** A value that is a list. */
export interface List {
  entries: RegExp;
  separator: string;
  order?: Role['order'] | undefined;
  /** What tells entries apart, where that is only a part of them. */
  key?(entry: string): string;
  spelling?: Role['spelling'];
  /** Each entry starts with its position and a dash. */
  isNumbered?: boolean;
}

/** Thrown by readers. The message completes "it …". */
export class Unreadable extends Error {}

export const noLayout: Layout = { before: '', between: '', after: '' };

export const keyOf = ({ name, role }: Item): string => `${role.stem ?? name} ${role.key ?? ''}`;

export const child = (item: Item | undefined, name: string): Item | undefined =>
  item?.children.find((each) => each.name === name);

export const childrenNamed = (item: Item | undefined, name: string): Item[] =>
  item?.children.filter((each) => each.name === name) ?? [];

export const valueOf = (item: Item | undefined, name: string): string | undefined => child(item, name)?.value;

export function descendants(item: Item, found: Item[] = []): Item[] {
  for (const each of item.children) {
    found.push(each);
    descendants(each, found);
  }
  return found;
}

/** An IDE on Windows spells one path in several ways. */
export const pathKey = (path: string): string =>
  path
    .trim()
    .replaceAll('\\', '/')
    .replace(/^\.\/(?=.)|(?<=.)\/$/g, '');

/** For an IDE that runs only where letter case means nothing. Other bytes can be halves of a character, and stay. */
export const windowsPathKey = (path: string): string =>
  pathKey(path).replace(/(?<![\x80-\xff])[A-Z]/g, (letter) => letter.toLowerCase());

const meanings = new WeakMap<Item, string>();

/** Equal for items that differ only in layout, in own state, or in an order that does not matter. */
export function meaningOf(item: Item): string {
  let meaning = meanings.get(item);
  if (meaning === undefined) {
    const inner = item.children.filter(({ role }) => !role.isOwn && !role.isDerived).map(meaningOf);
    if (item.role.order !== 'matters') inner.sort();
    meaning = `${keyOf(item)}\0${plainValue(item)}\0${inner.join('')}\x01`;
    meanings.set(item, meaning);
  }
  return meaning;
}

export const plainValue = ({ value }: Item): string => value.replaceAll('\r\n', '\n');
