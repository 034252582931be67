import { cleanedAway } from '../../engine/journal/cleaned-away';
import type { CommitInfo } from '../../git/history/commit-info';
import { amendedSince, describeAll, pairUp } from '../../git/history/twins';
import { walk, walkPresent } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import { groupBy } from '../../model/collections/groups';
import { ancestorsIn, type GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { isBranch, type Ref, type Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import type { ReplacedBy } from '../../model/share/outgoing';
import { type KnownServer, type ServerChange, trunkOf } from './known-server';
import { OwnRewrites } from './own-rewrites';

/** What one of the server's branches once had. */
export interface ReplacedRange {
  branch: string;
  /** Where it stands now. */
  tip: Oid;
  /** Children first. */
  old: Oid[];
}

/** The history that a server has replaced, as far as something in this clone still stands on it. */
export interface Replaced {
  commits: Map<Oid, ReplacedBy>;
  /** The main branch first. */
  ranges: ReplacedRange[];
  /** Children first: all that this clone and the server have or had, less what the server's main branch has now. */
  graph: Map<Oid, GraphNode>;
}

/** Whatever `tips` stand on that the server had and has replaced. It asks no server. */
export async function findReplaced(
  repository: Repository,
  refs: Refs,
  server: KnownServer,
  tips: readonly Oid[],
  call: CallContext,
): Promise<Replaced> {
  const { branches, changes } = server;
  const trunk = trunkOf(server);
  const trunkTip = trunk && branches.get(trunk);
  const known = [...tips, ...branches.values(), ...changes.map(({ from }) => from)];
  const nodes = branches.size ? await walkPresent(repository, known, trunkTip ? [trunkTip] : [], call.signal) : [];
  const graph = new Map(nodes.map((node) => [node.oid, node]));
  const search: Search = {
    repository,
    call,
    trunk,
    found: { commits: new Map(), ranges: [], graph },
    local: ancestorsIn(graph, ...tips),
    onServer: ancestorsIn(graph, ...branches.values()),
  };

  const byBranch = groupBy(changes, ({ name }) => name);
  for (const branch of new Set([...(trunk ? [trunk] : []), ...byBranch.keys()])) {
    const tip = branches.get(branch);
    if (!tip) continue;
    for (const { old, by } of takenOff(graph, tip, byBranch.get(branch) ?? []))
      await addRange(search, { branch, tip, old }, by);
  }
  for (const ref of refs.all.values()) {
    if (isBranch(ref.name) && tips.includes(ref.oid)) await addLookalikes(search, server, ref, refs.current);
  }
  return search.found;
}

interface Search {
  repository: Repository;
  call: CallContext;
  trunk: string | undefined;
  found: Replaced;
  /** The commits of the graph that this clone's tips, and the server's branches, lead to. */
  local: ReadonlySet<Oid>;
  onServer: ReadonlySet<Oid>;
  /** What this clone's own clean-ups made of each commit. Read when first needed. */
  cleaned?: ReadonlyMap<Oid, Oid | null>;
  own?: OwnRewrites;
}

/** For each time that a branch was replaced, latest first, the commits that it had then and has no more. */
function takenOff(
  graph: ReadonlyMap<Oid, GraphNode>,
  tip: Oid,
  changes: ServerChange[],
): { old: Oid[]; by: ReplacedBy }[] {
  const present = changes.some(({ from }) => graph.has(from)) ? ancestorsIn(graph, tip) : new Set();
  const seen = new Set<Oid>();
  return [...changes].reverse().flatMap(({ from, isOwn }) => {
    if (!graph.has(from) || present.has(from) || seen.has(from)) return [];
    const past = ancestorsIn(graph, from);
    const old = [...graph.keys()].filter((oid) => past.has(oid) && !present.has(oid));
    for (const oid of old) seen.add(oid);
    return { old, by: isOwn ? 'you' : 'others' };
  });
}

async function addRange(search: Search, range: ReplacedRange, by: ReplacedBy): Promise<void> {
  const { repository, local, onServer } = search;
  const { commits, ranges, graph } = search.found;
  // A clean-up that was made here, of what someone else has replaced meanwhile, is still the old history.
  const cleanedHere = (oid: Oid): Oid[] => {
    const now = by === 'others' && (search.cleaned ??= cleanedAway(repository)).get(oid);
    return now && local.has(now) && !onServer.has(now) ? [now] : [];
  };
  if (!range.old.some((oid) => local.has(oid) || cleanedHere(oid).length)) return;

  // A branch that was moved off another one's commits has not replaced those. One that has them in a new form has.
  const isInDoubt = range.old.some((oid) => onServer.has(oid) && !commits.has(oid));
  const twins = isInDoubt ? (await matchRanges(repository, [range], search.call)).twins : new Map<Oid, Oid>();
  // Nor is the main branch moved off anything: a commit that its rewrite left out is meant to be gone.
  const mainLine = new Set(twins.size && range.branch === search.trunk ? range.old.slice(0, 1) : []);
  for (const oid of mainLine) for (const parent of graph.get(oid)?.parents.slice(0, 1) ?? []) mainLine.add(parent);
  for (const oid of [...range.old].reverse()) {
    const isReplaced =
      !onServer.has(oid) ||
      twins.has(oid) ||
      mainLine.has(oid) ||
      graph.get(oid)?.parents.some((at) => commits.has(at));
    if (isReplaced && !commits.has(oid)) commits.set(oid, by);
  }
  const old = range.old.filter((oid) => commits.has(oid));
  if (old.some((oid) => local.has(oid))) ranges.push({ ...range, old });
  const copies = old.flatMap(cleanedHere);
  for (const oid of copies) commits.set(oid, 'unsure');
  if (copies.length) ranges.push({ ...range, old: copies });
}

async function addLookalikes(search: Search, server: KnownServer, ref: Ref, current: string): Promise<void> {
  const { commits, ranges, graph } = search.found;
  const past = ancestorsIn(graph, ref.oid);
  if (!past.size || [...past].some((oid) => commits.has(oid))) return;
  const unpublished = [...graph.values()].filter(({ oid }) => past.has(oid) && !search.onServer.has(oid));
  const named = server.remote.destinationOf(ref.name, current);
  const isUnrelated = unpublished.some(({ parents }) => !parents.length);
  const branch = server.branches.has(named) ? named : isUnrelated && trunkOf(server);
  const tip = branch && server.branches.get(branch);
  const old = tip ? await lookalikes(search, ref, unpublished, tip) : [];
  for (const oid of old) commits.set(oid, 'unsure');
  if (branch && tip && old.length) ranges.push({ branch, tip, old });
}

/** Where no reflog reaches back far enough: a branch's commits that the server has in a form which was not made here. */
async function lookalikes(search: Search, branch: Ref, unpublished: GraphNode[], tip: Oid): Promise<Oid[]> {
  const { repository, call } = search;
  const { store } = repository;
  if (!unpublished.length || unpublished.some(({ parents }) => parents.includes(tip))) return [];
  const own = (search.own ??= new OwnRewrites(repository));
  // What the server has is just what was rewritten here.
  if (own.movesOf(branch.name).some(({ from }) => from === tip)) return [];
  const theirs = await walk(repository, [tip], [branch.oid]);
  if (!theirs.length) return [];
  const ids = theirs.map(({ oid }) => oid);
  const [logged, recorded] = [await own.byReflog([branch]), await own.byJournal(branch.name, ids)];
  const foreign = theirs.filter(({ oid }) => !logged.has(oid) && !recorded.has(oid));
  if (!foreign.length) return [];
  const twins = await pairUp(
    store,
    await describeAll(store, unpublished, call),
    await describeAll(store, foreign, call),
  );
  for (const oid of await amendedSince(store, twins)) twins.delete(oid);
  const old = ancestorsIn(new Map(unpublished.map((node) => [node.oid, node])), ...twins.keys());
  // A few matches on top of unmatched commits are cherry-picks, and no rewrite.
  return old.size >= 2 * twins.size ? [] : unpublished.flatMap(({ oid }) => (old.has(oid) ? oid : []));
}

export interface Matched {
  twins: Map<Oid, Oid>;
  /** Both have children first. `fresh` is all that the branches have gained, later work included. */
  old: CommitInfo[];
  fresh: CommitInfo[];
}

/** Finds what each replaced commit became. Branch by branch first, so that a cherry-pick is not taken for its original. */
export async function matchRanges(
  repository: Repository,
  ranges: readonly ReplacedRange[],
  call: CallContext,
): Promise<Matched> {
  const { store } = repository;
  const ids = [...new Set([...ranges].flatMap((range) => [...range.old].reverse()))].reverse();
  const tips = ranges.map(({ tip }) => tip);
  const old = await describeAll(
    store,
    ids.map((oid) => ({ oid, parents: [] })),
    call,
  );
  const fresh = await describeAll(store, await walk(repository, tips, ids), call);
  const graph = new Map(fresh.map((commit) => [commit.oid, commit]));
  const twins = new Map<Oid, Oid>();
  const pairAmong = async (before: ReadonlySet<Oid>, after: { has(oid: Oid): boolean }): Promise<void> => {
    // A history that was replaced twice has two old forms of one commit.
    const taken = new Set(Array.from(before, (oid) => twins.get(oid)));
    const open = old.filter(({ oid }) => before.has(oid) && !twins.has(oid));
    const free = open.length ? fresh.filter(({ oid }) => after.has(oid) && !taken.has(oid)) : [];
    for (const [oid, twin] of await pairUp(store, open, free)) twins.set(oid, twin);
  };
  for (const range of ranges) await pairAmong(new Set(range.old), ancestorsIn(graph, range.tip));
  if (ranges.length > 1) await pairAmong(new Set(ids), graph);
  return { twins, old, fresh };
}

/** Who replaced the history that a push of `after` over `before` would put back. Null if it puts none back. */
export function restoredBy({ commits, graph }: Replaced, after: Oid, before: Oid | null): ReplacedBy | null {
  if (!commits.size) return null;
  const present = ancestorsIn(graph, ...(before ? [before] : []));
  const found = new Set([...ancestorsIn(graph, after)].map((oid) => !present.has(oid) && commits.get(oid)));
  return (['others', 'you', 'unsure'] as const).find((by) => found.has(by)) ?? null;
}
