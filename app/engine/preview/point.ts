import type { ObjectStore } from '../../git/objects/store';
import type { Oid } from '../../model/git/oid';
import type { TreeRules } from '../rules/tree-rules';
import { type Fills, noFills } from './fills';

/** A point in the new history. */
export interface Point {
  commit: Oid | null;
  /**
   * What later steps build on. That is the commit itself, unless it or an ancestor holds files that later commits
   * are not to carry along; then it is a throwaway commit without them.
   */
  carried: Oid | null;
  /** Paths whose content is only a stand-in, until a conflict further down is answered. */
  undecided: ReadonlySet<string>;
  fills: Fills;
  /** Whether it is what the rules make of the same point without them. See `StepRules`. */
  isMapped: boolean;
  /** The paths in which it differs from that. Null if they are not known. */
  differing: ReadonlySet<string> | null;
  /** The clean-up rules that its files have been through. */
  rules?: TreeRules | undefined;
}

export const nothing: ReadonlySet<string> = new Set();

export const pointAt = (commit: Oid | null): Point => ({
  commit,
  carried: commit,
  undecided: nothing,
  fills: noFills,
  isMapped: true,
  differing: nothing,
});

/** The points that a commit is built on, taken together. */
export interface Beneath {
  points: Point[];
  parents: Oid[];
  tree: Oid;
  carriedParents: Oid[];
  carriedTree: Oid;
  undecided: ReadonlySet<string>;
}

export async function joinPoints(store: ObjectStore, points: Point[]): Promise<Beneath> {
  const distinct = (oids: (Oid | null)[]): Oid[] => [...new Set(oids.flatMap((oid) => oid ?? []))];
  const parents = distinct(points.map(({ commit }) => commit));
  const carriedParents = distinct(points.map(({ carried }) => carried));
  return {
    points,
    parents,
    tree: await store.treeOf(parents[0]),
    carriedParents,
    carriedTree: await store.treeOf(carriedParents[0]),
    undecided: points.reduce((all, { undecided }) => (all.size ? new Set([...all, ...undecided]) : undecided), nothing),
  };
}
