import { exclusively } from '../../engine/apply/transaction';
import { recordFinal } from '../../engine/apply/undo';
import type { Session } from '../../engine/session';
import { gist, overNetwork, unreachable } from '../../git/repository/network';
import { type Address, Remote } from '../../git/repository/remotes';
import type { Repository } from '../../git/repository/repository';
import { groupBy } from '../../model/collections/groups';
import { isRemote, isTag, type Refs, valueOf } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { refMoved } from '../../model/refusals/refs';
import { problemOf, Refusal } from '../../model/refusals/refusal';
import type { Push } from '../../model/share/outgoing';
import { count, listOf, shortRef } from '../../model/text/show';
import { knownServer, type KnownServer, listingOf, remember, seenAgain } from './known-server';
import { restoredBy } from './replaced';
import { askAll, type Asked } from './review';
import { askServer } from './server';

/** A lease can only be given as an argument, and a command line on Windows ends at 32,767 characters. */
const longestCommand = process.platform === 'win32' ? 28_000 : 500_000;

const targetOf = ({ name, target = name }: Push): string => target;
const leaseOf = (push: Push): string => `--force-with-lease=${targetOf(push)}:${push.from ?? ''}`;
const refspecOf = (push: Push): string => `${push.to}:${targetOf(push)}`;
const namesOf = (pushes: readonly Push[]): string =>
  listOf([...new Set(pushes.map((push) => shortRef(targetOf(push))))]);

/** As few pushes as there is room for. Branches come first, and so move together. */
function batchesOf(pushes: Push[], room: number): Push[][] {
  const batches: Push[][] = [];
  let used = Infinity;
  for (const push of [...pushes.filter(({ name }) => !isTag(name)), ...pushes.filter(({ name }) => isTag(name))]) {
    const size = leaseOf(push).length + refspecOf(push).length + 2;
    if ((used += size) > room) {
      batches.push([]);
      used = size;
    }
    batches.at(-1)?.push(push);
  }
  return batches;
}

/** How far the pushes to one address got. */
interface Delivery {
  address: Address;
  pushes: Push[];
  done: Push[];
  failure?: unknown;
}

/**
 * Pushes only if the server still has exactly what the user saw. That is all or nothing, unless there are several
 * addresses, or too many refs for one command: a failure then says how far it got.
 */
export async function publish(
  session: Session,
  name: string,
  pushes: Push[],
  call: CallContext,
  room = longestCommand,
): Promise<void> {
  const { repository } = session;
  const { refs, config } = await session.snapshot(true);
  for (const { name, to } of pushes) if (valueOf(refs, name) !== to) throw refMoved(name);
  const remote = Remote.named(config, name);
  const known = await knownServer(repository, refs, remote);
  const addresses = await askAll(repository, refs, known, call);

  const deliveries: Delivery[] = [];
  for (const asked of addresses) {
    const { address } = asked;
    const own = pushes.filter((push) => push.addresses?.includes(address.url) ?? true);
    if (!own.length) continue;
    const due = own.filter((push) => asked.listing.get(targetOf(push))?.oid !== push.to);
    requireSafe(refs, addresses.length > 1 ? address.url : name, asked, due);
    deliveries.push({ address, pushes: due, done: [] });
  }

  for (const delivery of deliveries) {
    try {
      for (const batch of batchesOf(delivery.pushes, room)) {
        const place = addresses.length > 1 ? delivery.address.url : name;
        await send(delivery.address, place, batch, call).catch((error: unknown) =>
          findOut(repository, remote, delivery.address, batch, error, call),
        );
        delivery.done.push(...batch);
      }
    } catch (error) {
      delivery.failure = error;
    }
  }
  const done = deliveries.flatMap((delivery) => delivery.done);
  if (done.length) await record(repository, refs, known, done);
  const failed = deliveries.find(({ failure }) => failure);
  if (failed) throw done.length || deliveries.length > 1 ? partlyPublished(deliveries) : failed.failure;
}

function requireSafe(refs: Refs, place: string, { listing, replaced }: Asked, pushes: Push[]): void {
  const restoring = pushes.filter((push) => {
    const after = refs.all.get(push.name)?.commit;
    return after && restoredBy(replaced, after, listing.get(targetOf(push))?.peeled ?? null) === 'others';
  });
  if (restoring.length) throw wouldRestore(place, restoring);
  const stale = pushes.filter((push) => (listing.get(targetOf(push))?.oid ?? null) !== push.from);
  if (stale.length) throw pushedMeanwhile(place, namesOf(stale));
  const shared = [...groupBy(pushes, targetOf).values()].find((group) => group.length > 1);
  if (!shared) return;
  const message = `${listOf(shared.map(({ name }) => shortRef(name)))} all go to ${namesOf(shared)}. Nothing was sent.`;
  throw new Refusal('same-target', message, 'Tick only one of them.');
}

export function wouldRestore(place: string, pushes: readonly Push[]): Refusal {
  const names = listOf([...new Set(pushes.map(({ name }) => shortRef(name)))]);
  return new Refusal(
    'history-replaced',
    `The history on ${place} was rewritten, and ${names} would put the old one back. Nothing was sent.`,
    'Choose "Catch up", or run "respin catch-up", then publish again.',
  );
}

async function send({ git, name }: Address, place: string, batch: Push[], call: CallContext): Promise<void> {
  // Not every server has atomic pushes, and one ref needs none.
  const options = [...(batch.length > 1 ? ['--atomic'] : []), '--porcelain', '--progress', '--no-follow-tags'];
  const args = ['push', ...options, ...batch.map(leaseOf), '--', name, ...batch.map(refspecOf)];
  const { code, stdout, stderr } = await overNetwork(git, args, `Publishing to ${place}`, call);
  if (code) throw pushFailure(place, stdout.toString(), stderr);
}

/** After a broken connection, asks what became of a push. It returns if all of it arrived. */
async function findOut(
  { git }: Repository,
  remote: Remote,
  address: Address,
  batch: Push[],
  error: unknown,
  call: CallContext,
): Promise<void> {
  if (!(error instanceof Refusal) || error.code !== 'push-unknown') throw error;
  const listing = await askServer(address, 'branches-and-tags', call).catch(() => Promise.reject(error));
  const absent = batch.filter((push) => listing.get(targetOf(push))?.oid !== push.to);
  if (absent.length) {
    const outcome = absent.length < batch.length ? `All but ${namesOf(absent)} arrived` : 'Nothing has arrived';
    throw new Refusal(
      'push-cut',
      `The connection to ${address.url} broke. ${outcome}, as the server says now.`,
      'Publish again.',
    );
  }
  // Git notes a push only once it has heard the answer.
  for (const push of batch) {
    const tracking = remote.fetchedAs(targetOf(push));
    if (tracking && isRemote(tracking)) await git.run(['update-ref', '-m', 'update by push', tracking, push.to]);
  }
}

function partlyPublished(deliveries: readonly Delivery[]): Refusal {
  const reports = deliveries.map(({ address, pushes, done, failure }) => {
    if (!failure) return `${address.url} has all that was meant for it.`;
    const cause = problemOf(failure).message;
    if (!done.length) return `For ${address.url}: ${cause}`;
    return `There were too many branches and tags for one push to ${address.url}, and ${done.length} of ${pushes.length} are published. For the rest: ${cause}`;
  });
  return new Refusal(
    'partly-published',
    reports.join('\n'),
    'Choose "See what to publish" again, which lists what is left.',
  );
}

async function record(repository: Repository, refs: Refs, known: KnownServer, pushes: Push[]): Promise<void> {
  const { name: remote } = known.remote;
  const what = `${count(new Set(pushes.map(targetOf)).size, 'branch or tag', 'branches and tags')} pushed to ${remote}`;
  const [before, after] = [{ ...known, branches: new Map(known.branches) }, listingOf(known)];
  for (const push of pushes) {
    if (push.from && !isTag(push.name)) before.branches.set(targetOf(push), push.from);
    after.set(targetOf(push), { oid: push.to, peeled: refs.all.get(push.name)?.commit ?? push.to });
  }
  try {
    remember(repository, seenAgain(before, after, true));
    await exclusively(repository, async () => recordFinal(repository, `Publish ${namesOf(pushes)} to ${remote}`, what));
  } catch (error) {
    const message = `${what}, but the Timeline could not note it. ${problemOf(error).message}`;
    throw new Refusal('unrecorded', message, 'There is no need to publish that again.');
  }
}

function pushedMeanwhile(place: string, names: string): Refusal {
  return new Refusal(
    'pushed-meanwhile',
    `Someone changed ${names} on ${place} since you looked. Nothing was overwritten.`,
    'Fetch, bring their commits across with Graft or Merge, then publish again.',
  );
}

function pushFailure(place: string, report: string, stderr: string): Refusal {
  const rejected = [...report.matchAll(/^!\t\w*:(\S+)\t.*\((.*)\)$/gm)].map(([, name = '', why = '']) => ({
    name: shortRef(name),
    why,
  }));
  const stale = rejected.filter(({ why }) => why === 'stale info');
  if (stale.length) return pushedMeanwhile(place, listOf(stale.map(({ name }) => name)));
  if (/does not support --atomic/.test(stderr)) {
    const message = `${place} cannot change several branches or tags in one step. Nothing there was changed.`;
    return new Refusal('not-atomic', message, 'Tick and publish one at a time.');
  }
  // The connection broke after the server had been told what to do.
  if (/remote failed to report status|unexpected disconnect|RPC failed|hung up unexpectedly/.test(report + stderr)) {
    const message = `The connection to ${place} broke, and the push may or may not have arrived. ${gist(stderr)}`;
    return new Refusal('push-unknown', message, 'Choose "See what to publish" again to find out.');
  }
  if (!rejected.length && !/failed to push some refs/.test(stderr)) return unreachable(stderr);
  const causes = rejected.filter(({ why }) => !why.startsWith('atomic')).map(({ name, why }) => `${name} (${why})`);
  const what = causes.length ? `${place} refused ${listOf(causes, 8)}` : `The push to ${place} was refused`;
  return new Refusal(
    'push-refused',
    `${what}, and nothing there was changed. ${gist(stderr)}`,
    'A hook or the server’s settings may forbid replacing history. Ask whoever looks after it.',
  );
}
