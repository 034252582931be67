import type { Session } from '../../engine/session';
import { followingTips, type Tip } from '../../git/history/history';
import { Remote } from '../../git/repository/remotes';
import { listStashes } from '../../git/repository/stashes';
import { ancestorsIn, withDescendants } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { isTag } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import type { Behind } from '../../model/share/catch-up';
import { knownServer, type KnownServer } from './known-server';
import { findReplaced, type Replaced } from './replaced';

/** What stands on a history that one server has replaced. */
export interface Stranded {
  server: KnownServer;
  replaced: Replaced;
  /** Branches, tags and a detached `HEAD`. A tag that the server still has there is where it belongs. */
  tips: Tip[];
  stashes: Oid[];
  /** The commits that are built on replaced ones, and were never replaced themselves. */
  own: Set<Oid>;
}

export async function findBehind(session: Session, remote: Remote, call: CallContext): Promise<Stranded> {
  const { repository } = session;
  const { refs } = await session.snapshot();
  const server = await knownServer(repository, refs, remote);
  const tips = followingTips(refs).filter(({ name, oid }) => !isTag(name) || server.tags.get(name)?.oid !== oid);
  const stashes = refs.all.has('refs/stash') ? (await listStashes(repository)).map(({ oid }) => oid) : [];
  const replaced = await findReplaced(
    repository,
    refs,
    server,
    [...tips.map(({ commit }) => commit), ...stashes],
    call,
  );
  const standing = withDescendants([...replaced.graph.values()], replaced.commits.keys());
  return {
    server,
    replaced,
    tips: tips.filter(({ commit }) => standing.has(commit)),
    stashes: stashes.filter((oid) => standing.has(oid)),
    own: new Set([...standing].filter((oid) => !replaced.commits.has(oid))),
  };
}

/** Null where nothing stands on a replaced history. */
export function describeBehind({ server, replaced, tips, stashes, own }: Stranded): Behind | null {
  if (!tips.length && !stashes.length) return null;
  const countOwn = (...from: Oid[]): number =>
    [...ancestorsIn(replaced.graph, ...from)].filter((oid) => own.has(oid)).length;
  const replacers = new Set(replaced.commits.values());
  // A tag that the server has moved brings no commits along.
  const bringing = tips.filter(({ name }) => !server.tags.has(name));
  return {
    remote: server.remote.name,
    rewritten: [...new Set(replaced.ranges.map(({ branch }) => branch))],
    by: replacers.has('others') ? 'others' : replacers.has('you') ? 'you' : 'unsure',
    refs: tips.map((tip) => ({ name: tip.name, commits: bringing.includes(tip) ? countOwn(tip.commit) : 0 })),
    commits: countOwn(...bringing.map(({ commit }) => commit)),
    stashes: stashes.length,
  };
}

/** For the first server that this clone has to catch up with. It asks no server. */
export async function behindAnyServer(session: Session, call: CallContext): Promise<Behind | null> {
  for (const remote of Remote.all((await session.snapshot()).config)) {
    const behind = describeBehind(await findBehind(session, remote, call));
    if (behind) return behind;
  }
  return null;
}
