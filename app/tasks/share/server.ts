import { overNetwork, unreachable } from '../../git/repository/network';
import type { Address } from '../../git/repository/remotes';
import type { Repository } from '../../git/repository/repository';
import type { Git } from '../../git/run/git';
import { isOid, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { toRaw } from '../../system/text/raw';

/** A server's refs, by their names there. */
export type Listing = Map<string, { oid: Oid; peeled: Oid }>;

export type Reachable = Pick<Address, 'git' | 'name'>;

export async function askServer(
  { git, name }: Reachable,
  which: 'branches-and-tags' | 'all',
  call: CallContext,
): Promise<Listing> {
  const args = ['ls-remote', ...(which === 'all' ? [] : ['--heads', '--tags']), '--', name];
  const { code, stdout, stderr } = await overNetwork(git, args, 'Asking the server', call);
  if (code) throw unreachable(stderr);
  const listing: Listing = new Map();
  for (const [, oid, ref = '', isPeeled] of toRaw(stdout).matchAll(/^(\w+)\t(refs\/[^\s^]+)(\^\{\})?$/gm))
    if (isOid(oid)) listing.set(ref, { oid: (isPeeled && listing.get(ref)?.oid) || oid, peeled: oid });
  return listing;
}

/** Those of these objects that a runner cannot see. */
export async function missingFrom(git: Git, oids: readonly Oid[]): Promise<Set<Oid>> {
  if (!oids.length) return new Set();
  // Unlike cat-file, this does not make a partial clone fetch each one.
  const only = ['--no-walk', '--objects', '--no-object-names', '--filter=tree:0'];
  const args = ['rev-list', ...only, '--missing=allow-any', '--ignore-missing', '--stdin'];
  const lines = await git.lines(args, { input: `${oids.join('\n')}\n` });
  const present = new Set(lines);
  return new Set(oids.filter((oid) => !present.has(oid)));
}

/** Gets the objects that these refs of the server lead to, and moves no ref. */
export async function download({ git, name }: Reachable, refs: readonly string[], call: CallContext): Promise<void> {
  if (!refs.length) return;
  const quietly = ['--refmap=', '--no-tags', '--no-prune', '--no-write-fetch-head', '--recurse-submodules=no'];
  const args = ['fetch', '--progress', ...quietly, '--stdin', '--', name];
  const { code, stderr } = await overNetwork(git, args, 'Reading the server’s commits', call, `${refs.join('\n')}\n`);
  if (code) throw unreachable(stderr);
}

/** Makes some of the server's refs readable, in the scratch folder: the repository gains nothing. */
export async function lookAt(
  { store }: Repository,
  { git, name }: Reachable,
  refs: Listing,
  call: CallContext,
): Promise<void> {
  const missing = await missingFrom(
    await store.git(),
    Array.from(refs.values(), ({ oid }) => oid),
  );
  const wanted = [...refs].flatMap(([ref, { oid }]) => (missing.has(oid) ? ref : []));
  await download({ git: store.redirect(git), name }, wanted, call);
}
