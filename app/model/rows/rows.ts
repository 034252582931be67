import { addTo } from '../collections/groups';
import type { Oid } from '../git/oid';
import type { Step, StepId } from '../plan/schema';

/** One line of a list of commits, which has children before their parents. */
export interface Row {
  /** A commit's id, which is also the id of the step that picks it. So a row stays itself when the plan takes it in. */
  key: StepId;
  parents: readonly StepId[];
  /** Null for a commit that the plan adds from nothing. */
  oid: Oid | null;
  /** On the edited branch's line of first parents, merged into that, or on other branches only. */
  side: 'line' | 'merged' | 'other';
  step?: Step;
}

export interface Rows {
  all: readonly Row[];
  /** -1 if there is no such row. */
  indexOf(key: string): number;
}

export function indexed(all: readonly Row[]): Rows {
  const indexes = new Map<string, number>();
  all.forEach(({ key }, index) => indexes.set(key, index));
  return { all, indexOf: (key) => indexes.get(key) ?? -1 };
}

export const rowOf = (rows: Rows, key: string): Row | undefined => rows.all[rows.indexOf(key)];

/** Puts each of the `others` directly above the newest of the `own` rows that it is built on, or else below them all. */
export function interleave(own: readonly Row[], others: readonly Row[]): Row[] {
  const ranks = new Map<StepId, number>();
  own.forEach(({ key }, rank) => ranks.set(key, rank));
  const above = new Map<number, Row[]>();
  for (const row of [...others].reverse()) {
    const rank = Math.min(own.length, ...row.parents.map((parent) => ranks.get(parent) ?? own.length));
    ranks.set(row.key, rank);
    addTo(above, rank, row);
  }
  const rows: Row[] = [];
  for (let rank = 0; rank <= own.length; rank++) {
    for (const row of above.get(rank)?.reverse() ?? []) rows.push(row);
    const row = own[rank];
    if (row) rows.push(row);
  }
  return rows;
}

/** The rows that one row is built on, itself included. */
export function rowsUnder(rows: Rows, key: string, stopsAt: (row: Row) => boolean): Row[] {
  const keys = new Set([key]);
  const found: Row[] = [];
  for (const each of keys) {
    const row = rowOf(rows, each);
    if (!row || stopsAt(row)) continue;
    found.push(row);
    for (const parent of row.parents) keys.add(parent);
  }
  return found;
}
