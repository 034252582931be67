import type { Oid } from './oid';
import type { RefMove } from './refs';

/**
 * What becomes of a history. Every stage of a plan gives one, and they compose into the one that is proved and applied.
 * A commit is known by its first id throughout, and is a key of either `commits` or `dropped`, never of both.
 */
export interface Rewrite {
  /** Each commit that was looked at, and what it is now. That can be itself, and several can become one. */
  readonly commits: ReadonlyMap<Oid, Oid>;
  /** Each commit that goes, and what stands in for it: its parent, or null at the very beginning. */
  readonly dropped: ReadonlyMap<Oid, Oid | null>;
  /** The keys that were no commits before, such as a change-over commit or the first part of a split. */
  readonly added: ReadonlySet<Oid>;
  /** Each first commit that gets a parent, and that parent's key. */
  readonly rootParents: ReadonlyMap<Oid, Oid>;
  readonly moves: readonly RefMove[];
}

export const noRewrite: Rewrite = {
  commits: new Map(),
  dropped: new Map(),
  added: new Set(),
  rootParents: new Map(),
  moves: [],
};

/** The commit itself after a rewrite, or what stands in for it. */
export function imageOf({ commits, dropped }: Rewrite, oid: Oid): Oid | null {
  return commits.get(oid) ?? (dropped.has(oid) ? (dropped.get(oid) ?? null) : oid);
}

/** One rewrite after another. A later one names a commit by its new id, or by its first one if it replaces it outright. */
export function compose(...rewrites: Rewrite[]): Rewrite {
  return rewrites.reduce(composeTwo, noRewrite);
}

function composeTwo(first: Rewrite, second: Rewrite): Rewrite {
  const moves = composeMoves(first.moves, second.moves);
  if (!second.commits.size && !second.dropped.size) return { ...first, moves };
  if (!first.commits.size && !first.dropped.size) return { ...second, moves };

  const [commits, dropped] = [new Map<Oid, Oid>(), new Map<Oid, Oid | null>()];
  const names = (oid: Oid): boolean => second.commits.has(oid) || second.dropped.has(oid);
  const follow = (key: Oid, now: Oid): void => {
    if (second.dropped.has(now)) dropped.set(key, imageOf(second, now));
    else commits.set(key, second.commits.get(now) ?? now);
  };
  const keyOf = new Map<Oid, Oid>();
  for (const [key, now] of first.commits) {
    keyOf.set(now, key);
    follow(key, names(key) ? key : now);
  }
  for (const [key, standIn] of first.dropped) {
    if (names(key)) follow(key, key);
    else dropped.set(key, standIn && imageOf(second, standIn));
  }
  const fresh = [...second.commits.keys(), ...second.dropped.keys()].filter(
    (oid) => !keyOf.has(oid) && !commits.has(oid) && !dropped.has(oid),
  );
  for (const oid of fresh) follow(oid, oid);

  const firstId = (oid: Oid): Oid => keyOf.get(oid) ?? oid;
  const rootParents = new Map(first.rootParents);
  for (const [root, parent] of second.rootParents) rootParents.set(firstId(root), firstId(parent));
  const added = new Set([...first.added, ...fresh.filter((oid) => second.added.has(oid))]);
  return { commits, dropped, added, rootParents, moves };
}

/** Each ref goes from where it first was to where it ends up, in the later rewrite's order. */
function composeMoves(first: readonly RefMove[], second: readonly RefMove[]): RefMove[] {
  const earlier = new Map(first.map((move) => [move.name, move]));
  const later = second.map((move) => ({ ...move, from: (earlier.get(move.name) ?? move).from }));
  for (const { name } of second) earlier.delete(name);
  return [...later, ...earlier.values()].filter(({ from, to }) => from !== to);
}

/** Without the commits that were only worked on, and that no ref leads to afterwards. */
export function reachableOnly(rewrite: Rewrite, isReachable: (commit: Oid) => boolean): Rewrite {
  return { ...rewrite, commits: new Map([...rewrite.commits].filter(([, now]) => isReachable(now))) };
}

/** The old commits that get another id, with that id. */
export function replacedCommits({ commits, added }: Rewrite): [old: Oid, now: Oid][] {
  return [...commits].filter(([old, now]) => old !== now && !added.has(old));
}

/** The old commits that go. */
export function droppedCommits({ dropped, added }: Rewrite): Oid[] {
  return [...dropped.keys()].filter((oid) => !added.has(oid));
}

/** Every old commit that was looked at, with its id afterwards. A dropped one has none. */
export function idPairs(rewrite: Rewrite): [old: Oid, now: Oid | null][] {
  const kept = [...rewrite.commits].filter(([old]) => !rewrite.added.has(old));
  return [...kept, ...droppedCommits(rewrite).map((oid): [Oid, null] => [oid, null])];
}

/** New commits, and nothing else. */
export function additions(commits: readonly Oid[]): Rewrite {
  return { ...noRewrite, commits: new Map(commits.map((oid) => [oid, oid])), added: new Set(commits) };
}
