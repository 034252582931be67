import type { History } from '../../git/history/history';
import { type Commit, survivingHeaders } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import { ancestorsIn } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { noRewrite, type Rewrite } from '../../model/git/rewrite';
import { sure } from '../../model/refusals/refusal';
import { QuotedIds } from './quoted-ids';

/** What is to become of a history. This file knows nothing of where the new trees come from. */
export interface Reshaping {
  /** The commit with its new tree and identities, still on its old parents. */
  revise(oid: Oid, commit: Commit): Commit;
  /** What a first commit is to be built on, if anything. */
  beneath(oid: Oid, revised: Commit): Placed | null;
  /** Keeps even the commits that no longer change anything. */
  keepsAll?: boolean;
}

export interface Placed {
  oid: Oid;
  tree: Oid;
}

export interface Reparented {
  /** Every commit. A dropped one maps to what took its place, or to null if it was the first. */
  placed: ReadonlyMap<Oid, Placed | null>;
  dropped: ReadonlySet<Oid>;
  /** What `beneath` gave, by the first commit that it went beneath. */
  rootParents: ReadonlyMap<Oid, Oid>;
  /** A message with the ids that it quotes brought up to date. */
  requote(message: string): string;
}

/** Rebuilds a history on new trees. It cannot conflict. `needed` are commits that something must still point at. */
export function reparent(store: ObjectStore, history: History, reshaping: Reshaping, needed: Oid[]): Reparented {
  const ids = new QuotedIds(history.commits.keys());
  const order = quotedFirst(history, ids);

  const attempt = (keptRoots: ReadonlySet<Oid>): Reparented => {
    const placed = new Map<Oid, Placed | null>();
    const dropped = new Set<Oid>();
    const rootParents = new Map<Oid, Oid>();
    // The commit that took a dropped one's place is not the commit that the message meant.
    const requote = (message: string): string =>
      ids.update(message, (old) => (dropped.has(old) ? null : placed.get(old)?.oid));

    const place = (oid: Oid, old: Commit): Placed | null => {
      if (history.boundary.has(oid)) return { oid, tree: old.tree };
      const revised = reshaping.revise(oid, old);
      const images = old.parents.length ? old.parents.map((parent) => placed.get(parent)) : [];
      const below = images.some(Boolean) ? images : [reshaping.beneath(oid, revised)];
      if (!old.parents.length && below[0]) rootParents.set(oid, below[0].oid);
      const unchanged = old.parents.length === below.length && below.every((at, n) => at?.oid === old.parents[n]);
      const parents = unchanged ? old.parents : [...new Set(below.flatMap((at) => at?.oid ?? []))];
      const parent = below.find(Boolean) ?? null;

      const oldBase = old.parents[0] ? history.commits.get(old.parents[0])?.tree : store.emptyTree;
      const saidSomething = old.parents.length > 1 || old.tree !== oldBase;
      const saysNothing = parents.length < 2 && revised.tree === (parent?.tree ?? store.emptyTree);
      if (saidSomething && saysNothing && !keptRoots.has(oid) && !reshaping.keepsAll) {
        dropped.add(oid);
        return parent;
      }
      const commit = { ...revised, parents, message: requote(revised.message) };
      if (isSame(commit, old)) return { oid, tree: old.tree };
      const headers = survivingHeaders(commit.headers, parents);
      return { oid: store.writeCommit({ ...commit, headers }), tree: commit.tree };
    };

    for (const oid of order) placed.set(oid, place(oid, sure(history.commits.get(oid), 'commit')));
    return { placed, dropped, rootParents, requote };
  };

  // An emptied first commit stays where a ref or a merge would otherwise be left with nothing.
  const result = attempt(new Set());
  const isGone = (oid: Oid): boolean => result.placed.get(oid) === null;
  const merged = [...history.commits.values()].flatMap(({ parents }) => (parents.every(isGone) ? [] : parents));
  const vanished = [...needed, ...merged].filter(isGone);
  const roots = [...ancestorsIn(history.commits, ...vanished)].filter(
    (oid) => !history.commits.get(oid)?.parents.length,
  );
  return roots.length ? attempt(new Set(roots)) : result;
}

export function rewriteOf({ placed, dropped, rootParents }: Reparented): Rewrite {
  const commits = new Map<Oid, Oid>();
  for (const [old, now] of placed) if (now && !dropped.has(old)) commits.set(old, now.oid);
  const standIns = new Map(Array.from(dropped, (oid) => [oid, placed.get(oid)?.oid ?? null]));
  return { ...noRewrite, commits, dropped: standIns, rootParents };
}

function isSame(a: Commit, b: Commit): boolean {
  const fields = ['tree', 'author', 'committer', 'message'] as const;
  return (
    fields.every((field) => a[field] === b[field]) &&
    a.parents.join() === b.parents.join() &&
    a.headers.length === b.headers.length
  );
}

/** Parents first, and a commit after those that it quotes, which may lie on another branch. */
function quotedFirst({ commits }: History, ids: QuotedIds): Oid[] {
  const order = new Set<Oid>();
  const entered = new Set<Oid>();
  const stack = [...commits.keys()].reverse();
  for (let oid = stack.at(-1); oid; oid = stack.at(-1)) {
    const commit = commits.get(oid);
    if (commit && !entered.has(oid)) {
      entered.add(oid);
      stack.push(...[...ids.in(commit.message), ...commit.parents].filter((other) => !entered.has(other)));
      continue;
    }
    stack.pop();
    if (!commit || order.has(oid)) continue;
    // A number in a message can equal the start of a later commit's id by chance. Ancestry comes first.
    if (commit.parents.some((parent) => commits.has(parent) && !order.has(parent))) return [...commits.keys()];
    order.add(oid);
  }
  return [...order];
}
