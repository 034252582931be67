import { cleanedAway } from '../../engine/journal/cleaned-away';
import type { Session } from '../../engine/session';
import { followingTips } from '../../git/history/history';
import { walkPresent } from '../../git/repository/ancestry';
import { Remote } from '../../git/repository/remotes';
import { withDescendants } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { isTag } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import type { Leftover } from '../../model/share/leftovers';
import { askServer, lookAt } from './server';

/**
 * Asks the server for every ref that it shows, and gives those that still lead to what this clone has cleaned away, or
 * to what a push has just replaced. `replaced` are the commits that the pushed refs stood on before.
 */
export async function findLeftovers(
  session: Session,
  remote: string,
  replaced: readonly Oid[],
  call: CallContext,
): Promise<Leftover[]> {
  const { repository } = session;
  const { refs, config } = await session.snapshot(true);
  const branches = followingTips(refs).flatMap(({ name, commit }) => (isTag(name) ? [] : commit));
  const pushedOver = await walkPresent(repository, replaced, branches);
  const old = new Set([...cleanedAway(repository).keys(), ...pushedOver.map(({ oid }) => oid)]);
  if (!old.size) return [];

  const addresses = await Remote.named(config, remote).pushAddresses(repository.git);
  const leftovers: Leftover[] = [];
  for (const address of addresses) {
    const listing = await askServer(address, 'all', call);
    await lookAt(repository, address, listing, call);
    const tips = Array.from(listing.values(), ({ peeled }) => peeled);
    const holding = withDescendants(await walkPresent(repository, tips, [], call.signal), old);
    for (const [name, { peeled }] of listing)
      if (holding.has(peeled)) leftovers.push({ name, ...(addresses.length > 1 && { address: address.url }) });
  }
  return leftovers;
}
