import { type Entry, isTree, sameEntry } from '../../model/git/oid';
import { damaged } from '../../model/refusals/damaged';
import { bytesOfName, readRow, type Row, rowOf } from './tree-row';

const byOrder = (a: Row, b: Row): number => (a.order < b.order ? -1 : 1);

/** A folder's entries, by raw name. */
export class Tree {
  /** The rows must be in Git's order, and have a name each. */
  constructor(readonly rows: readonly Row[]) {}

  static of(entries: Iterable<readonly [name: string, Entry]>): Tree {
    return new Tree(Array.from(entries, ([name, entry]) => rowOf(name, entry)).sort(byOrder));
  }

  static parse(data: Buffer, oidBytes: number): Tree {
    const text = data.toString('latin1');
    const rows: Row[] = [];
    let isSorted = true;
    let last: Row | undefined;
    for (let at = 0; at < text.length; at += last.text.length) {
      let row = last?.next;
      if (!row || text.slice(at, at + row.text.length) !== row.text) {
        row = readRow(data, text, at, oidBytes);
        if (last && last.order < row.order) last.next = row;
        else if (last) isSorted = false;
      }
      rows.push((last = row));
    }
    // The copy has no room to spare.
    const tree = new Tree(isSorted ? rows.slice() : rows.sort(byOrder));
    const twice = rows.find((row, n) => (!isSorted || isTree(row.entry)) && tree.hasNamesakeBefore(row, n));
    if (twice) throw damaged(`a folder lists "${twice.name}" twice`);
    return tree;
  }

  format(): Buffer {
    let text = '';
    for (const row of this.rows) text += row.entry.mode === '040000' ? rowOf(row.name, row.entry).text : row.text;
    return Buffer.from(text, 'latin1');
  }

  get size(): number {
    return this.rows.length;
  }

  get(name: string): Entry | undefined {
    return this.rows[this.indexOf(name)]?.entry;
  }

  *[Symbol.iterator](): Generator<[name: string, Entry]> {
    for (const { name, entry } of this.rows) yield [name, entry];
  }

  /** The same folder with some entries set or removed. */
  with(changes: ReadonlyMap<string, Entry | null | undefined>): Tree {
    const rows: (Row | undefined)[] = this.rows.slice();
    let isSorted = true;
    changes.forEach((entry, name) => {
      const [at, row] = [this.indexOf(name), entry ? rowOf(name, entry) : undefined];
      if (row && row.order !== this.rows[at]?.order) isSorted = false;
      if (at < 0) rows.push(row);
      else rows[at] = row;
    });
    const left = rows.filter((row) => row !== undefined);
    return new Tree(isSorted ? left : left.sort(byOrder));
  }

  /** Visits the rows that differ. A name that is a file in one and a folder in the other comes twice, once for each. */
  compare(other: Tree, visit: (own: Row | undefined, others: Row | undefined) => void): void {
    for (let [i, j] = [0, 0]; i < this.size || j < other.size;) {
      const a = this.rows[i];
      const b = other.rows[j];
      if (a === b || a?.order === b?.order) {
        if (a !== b && !sameEntry(a?.entry, b?.entry)) visit(a, b);
        i++;
        j++;
      } else if (a && (!b || a.order < b.order)) {
        visit(a, undefined);
        i++;
      } else {
        visit(undefined, b);
        j++;
      }
    }
  }

  /** The names that the two do not have alike. */
  namesChanged(other: Tree): Set<string> {
    const names = new Set<string>();
    this.compare(other, (a, b) => names.add((a ?? b)?.name ?? ''));
    return names;
  }

  private indexOf(name: string): number {
    const bytes = bytesOfName(name);
    let [low, high] = [0, this.size];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.rows[middle]?.order ?? '') < bytes) low = middle + 1;
      else high = middle;
    }
    // The folder "a" comes after "a.c".
    for (let row = this.rows[low]; row?.order.startsWith(bytes); row = this.rows[++low]) {
      if (row.name === name) return low;
      if (row.order.charAt(bytes.length) > '/') break;
    }
    return -1;
  }

  private hasNamesakeBefore({ name }: Row, n: number): boolean {
    for (let row = this.rows[--n]; row && row.order >= bytesOfName(name); row = this.rows[--n])
      if (row.name === name) return true;
    return false;
  }
}
