import { asOid, type Entry, isTree, modes } from '../../model/git/oid';
import { damaged } from '../../model/refusals/damaged';
import { fromRaw, toRaw } from '../../system/text/raw';

/** A folder's entries by raw name. */
export type Tree = ReadonlyMap<string, Entry>;

/** One entry of a tree. Its strings have a character per byte, so that comparing them compares bytes. */
interface Row {
  name: string;
  entry: Entry;
  /** As stored. */
  text: string;
  /** Git sorts a folder as "name/". */
  order: string;
}

const nonAscii = /[\u0080-\uffff]/;
const mostRows = 100_000;

// The versions of a folder have nearly all their rows in common. Sharing them spares most of the parsing and the memory.
const rowsByText = new Map<string, Row>();
const rowsByEntry = new Map<Entry, Row>();

export function parseTree(data: Buffer, oidBytes: number): Tree {
  const tree = new Map<string, Entry>();
  const text = data.toString('latin1');
  for (let at = 0; at < text.length;) {
    const nul = text.indexOf('\0', at);
    const end = nul + 1 + oidBytes;
    if (nul < 0 || end > text.length) throw damaged('a folder listing is cut short');
    const { name, entry } = rowsByText.get(text.slice(at, end)) ?? parseRow(data, at, nul, end);
    if (tree.size === tree.set(name, entry).size) throw damaged(`a folder lists "${name}" twice`);
    at = end;
  }
  return tree;
}

function parseRow(data: Buffer, start: number, nul: number, end: number): Row {
  // Not a slice of the whole tree's text, which would keep all of that alive.
  const text = data.toString('latin1', start, end);
  const space = text.indexOf(' ');
  if (space < 1 || space > nul - start) throw damaged('a folder listing is cut short');
  const bytes = text.slice(space + 1, nul - start);
  const name = nonAscii.test(bytes) ? toRaw(Buffer.from(bytes, 'latin1')) : bytes;
  const entry = { mode: text.slice(0, space), oid: asOid(data.toString('hex', nul + 1, end)) };
  const row = { name, entry, text, order: isTree(entry) ? `${bytes}/` : bytes };
  if (rowsByText.size >= mostRows) for (const rows of [rowsByText, rowsByEntry]) rows.clear();
  rowsByText.set(text, row);
  rowsByEntry.set(entry, row);
  return row;
}

export function formatTree(tree: Tree): Buffer {
  const rows: Row[] = [];
  tree.forEach((entry, name) => {
    const known = rowsByEntry.get(entry);
    // Old converters wrote a folder's mode with a zero in front, which a server that checks objects refuses.
    if (entry.mode === '040000') rows.push(formatRow(name, { ...entry, mode: modes.tree }));
    else rows.push(known?.name === name ? known : formatRow(name, entry));
  });
  rows.sort((a, b) => (a.order < b.order ? -1 : 1));
  return Buffer.from(rows.map((row) => row.text).join(''), 'latin1');
}

function formatRow(name: string, entry: Entry): Row {
  const bytes = nonAscii.test(name) ? fromRaw(name).toString('latin1') : name;
  const text = `${entry.mode} ${bytes}\0${Buffer.from(entry.oid, 'hex').toString('latin1')}`;
  const row = { name, entry, text, order: isTree(entry) ? `${bytes}/` : bytes };
  if (rowsByEntry.size >= mostRows) for (const rows of [rowsByText, rowsByEntry]) rows.clear();
  rowsByEntry.set(entry, row);
  return row;
}
