import { fromRaw, toRaw } from '../text/raw';
import { damaged } from './damaged';
import { asOid, isTree, type Entry } from './oid';

/** A folder's entries by raw name. */
export type Tree = ReadonlyMap<string, Entry>;

const nonAscii = /[\u0080-\uffff]/;

export function parseTree(data: Buffer, oidBytes: number): Tree {
  const tree = new Map<string, Entry>();
  const text = data.toString('latin1');
  for (let at = 0; at < data.length;) {
    const space = text.indexOf(' ', at);
    const nul = text.indexOf('\0', space);
    const end = nul + 1 + oidBytes;
    if (space <= at || nul < 0 || end > data.length) throw damaged('a folder listing is cut short');
    const plain = text.slice(space + 1, nul);
    const name = nonAscii.test(plain) ? toRaw(data.subarray(space + 1, nul)) : plain;
    if (tree.has(name)) throw damaged(`a folder lists "${name}" twice`);
    tree.set(name, { mode: text.slice(at, space), oid: asOid(data.toString('hex', nul + 1, end)) });
    at = end;
  }
  return tree;
}

export function formatTree(tree: Tree): Buffer {
  let size = 0;
  const rows = Array.from(tree, ([raw, entry]) => {
    // One character per byte, so that comparing strings compares bytes. Git sorts a folder as "name/".
    const name = nonAscii.test(raw) ? fromRaw(raw).toString('latin1') : raw;
    size += entry.mode.length + name.length + 2 + entry.oid.length / 2;
    return { name, entry, key: isTree(entry) ? `${name}/` : name };
  }).sort((a, b) => (a.key < b.key ? -1 : 1));
  const data = Buffer.allocUnsafe(size);
  let at = 0;
  for (const { name, entry } of rows) {
    at += data.write(`${entry.mode} ${name}\0`, at, 'latin1');
    at += data.write(entry.oid, at, 'hex');
  }
  return data;
}
