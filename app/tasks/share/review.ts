import type { Session } from '../../engine/session';
import { commitInfo, type CommitInfo } from '../../git/history/commit-info';
import { KnownGraph } from '../../git/history/known-graph';
import { describeAll, pairUp } from '../../git/history/twins';
import { type Address, Remote } from '../../git/repository/remotes';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { groupBy } from '../../model/collections/groups';
import type { GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { isBranch, isOldHistory, isTag, type Ref, type Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { keyOf, type Outgoing } from '../../model/share/outgoing';
import { Comebacks } from './comebacks';
import { knownServer, type KnownServer, seenAgain, trunkOf } from './known-server';
import { OwnRewrites } from './own-rewrites';
import { findReplaced, type Replaced, restoredBy } from './replaced';
import { askServer, type Listing, lookAt, missingFrom, type Reachable } from './server';

/** One push address, as it has just answered. */
export interface Asked {
  address: Address;
  listing: Listing;
  /** The values of its refs that the repository lacks. */
  unfetched: Set<Oid>;
  replaced: Replaced;
}

const sendable = (refs: Refs): Ref[] =>
  [...refs.all.values()].filter(({ name }) => isTag(name) || (isBranch(name) && !isOldHistory(name)));

/** Asks every push address. Nothing is judged by the last fetch: the history may have been replaced since. */
export async function askAll(
  repository: Repository,
  refs: Refs,
  known: KnownServer,
  call: CallContext,
): Promise<Asked[]> {
  const { remote } = known;
  const local = sendable(refs);
  const targets = new Set(local.map(({ name }) => remote.destinationOf(name, refs.current)));
  const read = async (source: Reachable): Promise<Pick<Asked, 'listing' | 'unfetched'>> => {
    const listing = await askServer(source, 'branches-and-tags', call);
    const unfetched = await missingFrom(
      repository.git,
      Array.from(listing.values(), ({ oid }) => oid),
    );
    const trunk = trunkOf(seenAgain(known, listing));
    const matters = (name: string): boolean =>
      isBranch(name) && (known.branches.has(name) || targets.has(name) || name === trunk);
    await lookAt(repository, source, new Map([...listing].filter(([name]) => matters(name))), call);
    return { listing, unfetched };
  };

  // The past that this clone knows is that of the address which it fetches from. Another may only lag behind.
  const fetched = await read({ git: repository.git, name: remote.name });
  const tips = local.flatMap(({ commit }) => commit ?? []);
  const replaced = await findReplaced(repository, refs, seenAgain(known, fetched.listing), tips, call);
  const all: Asked[] = [];
  for (const address of await remote.pushAddresses(repository.git))
    all.push({ address, replaced, ...(address.name === remote.name ? fetched : await read(address)) });
  return all;
}

/** Asks the server what it has, and lists the branches and tags that differ from it. */
export async function reviewPublish(session: Session, name: string, call: CallContext): Promise<Outgoing[]> {
  const { repository } = session;
  const snapshot = await session.snapshot(true);
  const { refs, config } = snapshot;
  const remote = Remote.named(config, name);
  const known = await knownServer(repository, refs, remote);
  const addresses = await askAll(repository, refs, known, call);
  const theirs = addresses.flatMap(({ listing }) => Array.from(listing.values(), ({ peeled }) => peeled));
  const graph = new KnownGraph(
    repository,
    [...sendable(refs).flatMap(({ commit }) => commit ?? []), ...theirs],
    call.signal,
  );
  const reviewer = new Reviewer(repository, snapshot, known, graph, call);
  const rows = new Map<string, Outgoing & { addresses: string[] }>();
  for (const asked of addresses) {
    for (const ref of sendable(refs)) {
      const row = await reviewer.describe(ref, asked);
      if (row)
        rows.set(keyOf(row), { ...row, addresses: [...(rows.get(keyOf(row))?.addresses ?? []), asked.address.url] });
    }
  }
  const ticked = [...rows.values()].filter((row) => row.ticked);
  // Several branches can lead to one on the server. Only the one that is checked out, or else its namesake, is ticked.
  const rivals = groupBy(ticked, ({ target, from }) => `${target} ${from}`);
  const leads = (row: Outgoing): boolean => {
    const all = rivals.get(`${row.target} ${row.from}`) ?? [];
    if (all.some(({ name }) => name === refs.current)) return row.name === refs.current;
    return row.name === row.target || (all.length === 1 && !refs.all.has(row.target));
  };
  return Array.from(rows.values(), ({ addresses: urls, ...row }) => ({
    ...row,
    ticked: row.ticked && leads(row),
    ...(urls.length < addresses.length && { addresses: urls }),
  }));
}

class Reviewer {
  private readonly own: OwnRewrites;
  private readonly remote: Remote;
  private readonly comebacks: Comebacks;
  private leftBehind: Promise<Set<Oid>> | undefined;

  constructor(
    private readonly repository: Repository,
    private readonly snapshot: Snapshot,
    known: KnownServer,
    private readonly graph: KnownGraph,
    private readonly call: CallContext,
  ) {
    this.own = new OwnRewrites(repository, graph);
    this.remote = known.remote;
    this.comebacks = new Comebacks(repository, snapshot.refs, known, this.own, graph, call);
  }

  /** Null where the server has the same, or a branch is only behind the server's. */
  async describe(ref: Ref, asked: Asked): Promise<Outgoing | null> {
    const row = await this.compare(ref, asked);
    if (!row || row.kind === 'unfetched' || row.restores) return row;
    const present = row.before ? [row.before] : Array.from(asked.listing.values(), ({ peeled }) => peeled);
    const bringsBack = await this.comebacks.in(ref, row.before, () => this.graph.between([row.after], present));
    return bringsBack.length ? { ...row, bringsBack, ticked: false } : row;
  }

  private async compare(ref: Ref, { listing, unfetched, replaced: history }: Asked): Promise<Outgoing | null> {
    const { repository, remote } = this;
    const { current } = this.snapshot.refs;
    const { name, oid: to, commit: after } = ref;
    const target = remote.destinationOf(name, current);
    const { oid: from = null, peeled = null } = listing.get(target) ?? {};
    if (!after || from === to) return null;
    const before = peeled && (await repository.store.info(peeled))?.type === 'commit' ? peeled : null;
    const isUndone = this.own.movesOf(name, 'undone').some((move) => from && move.to === from && move.from === to);
    const restores = restoredBy(history, after, before);
    const row = { name, target, from, to, before, after, adds: 0, replaces: 0, restores, ticked: false, lost: [] };
    if (!from)
      return { ...row, kind: 'new', ticked: name === current && !restores && !remote.leavesOut(name, current) };
    if (!before) return { ...row, kind: 'unfetched' };

    const [added, replaced] = [
      await this.graph.between([after], [before]),
      await this.graph.between([before], [after]),
    ];
    const isOwnTag = isTag(name) && (await this.isRewrittenTag(name, from, before, after));
    const { lost, isRecorded } = await this.judge(ref, isOwnTag ? [] : replaced, added);
    if (isBranch(name) && !added.length && !isRecorded && !isUndone) return null;
    if (unfetched.has(from)) return { ...row, before: null, kind: 'unfetched' };
    const isHarmless = !lost.length && !restores && !isUndone && (isOwnTag || isBranch(name));
    return {
      ...row,
      adds: added.length,
      replaces: replaced.length,
      restores: restores ?? (isUndone && !added.length ? 'you' : null),
      ticked: isHarmless && !remote.leavesOut(name, current),
      lost,
      kind: replaced.length || isTag(name) ? 'replaces' : 'adds',
    };
  }

  /** Which of the commits that would go are someone's work, and whether Respin took any of them off this branch. */
  private async judge(
    ref: Ref,
    replaced: GraphNode[],
    added: GraphNode[],
  ): Promise<{ lost: Outgoing['lost']; isRecorded: boolean }> {
    const { store } = this.repository;
    const recorded = await this.own.byJournal(
      ref.name,
      replaced.map(({ oid }) => oid),
    );
    const others = await describeAll(
      store,
      replaced.filter(({ oid }) => !recorded.has(oid)),
      this.call,
    );
    const logged = others.length && isBranch(ref.name) ? await this.own.byReflog([ref]) : new Set();
    const twins = logged.size ? await pairUp(store, others, await describeAll(store, added, this.call)) : new Map();
    // To pull a colleague's commit and then reset the branch is not to rewrite it.
    const isRewritten = ({ oid, author }: CommitInfo): boolean =>
      logged.has(oid) && (twins.has(oid) || author.email.toLowerCase() === this.snapshot.author?.email.toLowerCase());
    const lost = others.filter((commit) => !isRewritten(commit));
    return {
      lost: lost.map(({ oid, subject, author }) => ({ oid, subject, author: author.name })),
      isRecorded: recorded.size > 0,
    };
  }

  /** Tags have no reflog. One that Git moved counts where it follows its commit through a rewrite made here. */
  private async isRewrittenTag(name: string, from: Oid, before: Oid, after: Oid): Promise<boolean> {
    const { store } = this.repository;
    if (this.own.movesOf(name).some((move) => move.from === from)) return true;
    const branches = sendable(this.snapshot.refs).filter((ref) => isBranch(ref.name));
    if (before === after || !(await (this.leftBehind ??= this.own.byReflog(branches))).has(before)) return false;
    return (await pairUp(store, [await commitInfo(store, before)], [await commitInfo(store, after)])).size > 0;
  }
}
