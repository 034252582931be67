import { BoundedMap } from '../../model/collections/bounded-cache';
import { asOid, type Entry, isTree, modes } from '../../model/git/oid';
import { damaged } from '../../model/refusals/damaged';
import { fromRaw, toRaw } from '../../system/text/raw';

/**
 * One line of a folder's listing. The versions of a folder have nearly all their rows in common, and share them: that
 * spares most of the parsing and the memory, and lets a walk of a whole history do its work once for each row.
 */
export interface Row {
  readonly name: string;
  readonly entry: Entry;
  /** As stored, with a character per byte. */
  readonly text: string;
  /** Compares as Git sorts: by bytes, and a folder as "name/". */
  readonly order: string;
  /** The row that followed this one when it was last parsed, and so most likely does next time. */
  next: Row | undefined;
}

const nonAscii = /[\u0080-\uffff]/;
const known = new BoundedMap<string, Row>(100_000);

export const bytesOfName = (name: string): string => (nonAscii.test(name) ? fromRaw(name).toString('latin1') : name);

/** The row that starts at this place in a tree. `text` is `data` with a character per byte. */
export function readRow(data: Buffer, text: string, at: number, oidBytes: number): Row {
  const [space, nul] = [text.indexOf(' ', at), text.indexOf('\0', at)];
  const end = nul + 1 + oidBytes;
  if (space <= at || space > nul || end > text.length) throw damaged('a folder listing is cut short');
  const row = known.get(text.slice(at, end));
  if (row) return row;
  // Not slices of the whole tree's text, which would keep all of that alive.
  const own = data.toString('latin1', at, end);
  const bytes = own.slice(space + 1 - at, nul - at);
  const entry = { mode: modeOf(own.slice(0, space - at)), oid: asOid(data.toString('hex', nul + 1, end)) };
  return remember(nonAscii.test(bytes) ? toRaw(Buffer.from(bytes, 'latin1')) : bytes, bytes, entry, own);
}

export function rowOf(name: string, { mode: given, oid }: Entry): Row {
  // Old converters wrote a folder's mode with a zero in front, which a server that checks objects refuses.
  const mode = given === '040000' ? modes.tree : given;
  const bytes = bytesOfName(name);
  const text = `${mode} ${bytes}\0${Buffer.from(oid, 'hex').toString('latin1')}`;
  return known.get(text) ?? remember(name, bytes, { mode, oid }, text);
}

/** The constants themselves, which compare at once and take no room. */
const modeOf = (text: string): string => (text === modes.file ? modes.file : text === modes.tree ? modes.tree : text);

function remember(name: string, bytes: string, entry: Entry, text: string): Row {
  const row: Row = { name, entry, text, order: isTree(entry) ? `${bytes}/` : bytes, next: undefined };
  known.set(text, row);
  return row;
}
