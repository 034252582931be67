import type { Session } from '../../engine/session';
import { isAncestor, walk } from '../../git/repository/ancestry';
import { overNetwork, unreachable } from '../../git/repository/network';
import { Remote } from '../../git/repository/remotes';
import type { Repository } from '../../git/repository/repository';
import { branchesBusyElsewhere } from '../../git/repository/worktrees';
import type { Git } from '../../git/run/git';
import type { Oid } from '../../model/git/oid';
import { isTag, type Refs, valueOf } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { knownServer, remember, seenAgain } from './known-server';
import { OwnRewrites } from './own-rewrites';
import { askServer, download, type Listing, missingFrom } from './server';

export interface Fetched {
  /** The local refs that changed. */
  changed: string[];
  /** The tags that the server has moved since the last fetch. The ones here stay as they are. */
  movedTags: string[];
}

/** Fetches without ever moving a tag, or taking a local branch off its commits. */
export async function fetchNews(session: Session, name: string, call: CallContext): Promise<Fetched> {
  const { repository } = session;
  const { refs: before, config } = await session.snapshot(true);
  const remote = Remote.named(config, name);
  const source = { git: repository.git, name };
  const known = await knownServer(repository, before, remote);
  const isPlain = remote.isTracked && !remote.fetchesOverBranches;
  if (isPlain) await fetchBranches(repository.git, remote, call);

  const listing = await askServer(source, 'branches-and-tags', call);
  const differs = (ref: string): boolean => before.all.has(ref) && valueOf(before, ref) !== listing.get(ref)?.oid;
  const wanted = [...listing].filter(([ref]) => !isPlain || (isTag(ref) && differs(ref)));
  const missing = await missingFrom(
    repository.git,
    wanted.map(([, { oid }]) => oid),
  );
  await download(
    source,
    wanted.flatMap(([ref, { oid }]) => (missing.has(oid) ? ref : [])),
    call,
  );
  if (remote.fetchesOverBranches) await advanceMirror(repository, before, remote, listing);
  remember(repository, seenAgain(known, listing));

  const after = (await session.snapshot(true)).refs;
  const own = new OwnRewrites(repository);
  const isMoved = (ref: string, oid: Oid): boolean =>
    isTag(ref) &&
    differs(ref) &&
    known.tags.get(ref)?.oid !== oid &&
    !own.movesOf(ref).some(({ from }) => from === oid);
  return {
    changed: [...after.all.values()].flatMap(({ name, oid }) => (valueOf(before, name) === oid ? [] : name)),
    movedTags: [...listing].flatMap(([ref, { oid }]) => (isMoved(ref, oid) ? ref : [])),
  };
}

async function fetchBranches(git: Git, { name }: Remote, call: CallContext): Promise<void> {
  // Git can be set to delete every local tag that the server lacks.
  const args = ['fetch', '--progress', '--no-prune', '--', name];
  const { code, stderr } = await overNetwork(git, args, `Fetching from ${name}`, call);
  // Where Git is set to fetch all tags, it fails over each that has moved, having fetched the rest.
  const complaints = stderr.split(/[\r\n]+/).filter((line) => /^( ! |fatal:|error:)/.test(line));
  const isOnlyTags = complaints.length > 0 && complaints.every((line) => line.includes('would clobber existing tag'));
  if (code && !isOnlyTags) throw unreachable(stderr);
}

/** Git's own fetch would reset a mirror's branches, and so undo a clean-up. This only adds refs and commits. */
async function advanceMirror(repository: Repository, refs: Refs, remote: Remote, listing: Listing): Promise<void> {
  const own = new OwnRewrites(repository);
  const busy = await branchesBusyElsewhere(repository);
  const updates: string[] = [];
  for (const [onServer, { oid }] of listing) {
    const name = remote.fetchedAs(onServer);
    const now = name && valueOf(refs, name);
    if (!name || now === oid || busy.has(name) || (repository.location.workTree && name === refs.current)) continue;
    if (now && (isTag(name) || !(await isAncestor(repository, now, oid)))) continue;
    const gained = now ? (await walk(repository, [oid], [now])).map((node) => node.oid) : [];
    const wasDeleted = !now && own.movesOf(name).some(({ to }) => !to);
    if (!wasDeleted && !(await own.byJournal(name, gained)).size)
      updates.push(`update ${name} ${oid} ${now ?? '0'.repeat(oid.length)}\n`);
  }
  if (updates.length) await repository.git.run(['update-ref', '-m', 'fetch', '--stdin'], { input: updates.join('') });
}
