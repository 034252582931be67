import { exclusively } from '../../engine/apply/transaction';
import { recordFinal } from '../../engine/apply/undo';
import { readJournal } from '../../engine/journal/journal';
import { effectsOf } from '../../engine/journal/schema';
import type { Session } from '../../engine/session';
import { describeAll, pairUp } from '../../git/history/twins';
import { walk } from '../../git/repository/ancestry';
import { gist, overNetwork, unreachable } from '../../git/repository/network';
import { findCommit } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { isOid, type Oid } from '../../model/git/oid';
import { isBranch, isOldHistory, isTag, valueOf, type Ref } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { refMoved } from '../../model/refusals/refs';
import { problemOf, Refusal } from '../../model/refusals/refusal';
import type { Outgoing, Push } from '../../model/share/outgoing';
import { count, listOf, shortRef } from '../../model/text/show';
import { toRaw } from '../../system/text/raw';

async function askServer(
  { git }: Repository,
  remote: string,
  call: CallContext,
): Promise<Map<string | undefined, Oid>> {
  const url = await git.text(['remote', 'get-url', '--push', '--', remote]);
  const args = ['ls-remote', '--heads', '--tags', '--', url];
  const { code, stdout, stderr } = await overNetwork(git, args, `Asking ${remote}`, call);
  if (code) throw unreachable(stderr);
  const rows = toRaw(stdout)
    .split('\n')
    .map((line) => line.split('\t'));
  return new Map(rows.flatMap(([oid, name]) => (isOid(oid) ? [[name, oid]] : [])));
}

/** Asks the server what it has, and lists the branches and tags that differ from it. */
export async function reviewPublish(session: Session, remote: string, call: CallContext): Promise<Outgoing[]> {
  const { repository } = session;
  const server = await askServer(repository, remote, call);
  const outgoing: Outgoing[] = [];
  for (const ref of (await session.snapshot()).refs.all.values()) {
    const from = server.get(ref.name) ?? null;
    if (from === ref.oid || !(isTag(ref.name) || (isBranch(ref.name) && !isOldHistory(ref.name)))) continue;
    const row = await describe(repository, ref, from, call);
    if (row) outgoing.push(row);
  }
  return outgoing;
}

/** Null for a branch that is only behind the server's. */
async function describe(
  repository: Repository,
  ref: Ref,
  from: Oid | null,
  call: CallContext,
): Promise<Outgoing | null> {
  const { store } = repository;
  const { name, oid: to, commit: after } = ref;
  if (!after) return null;
  const before = from && (await store.info(from)) && (await findCommit(repository, from));
  const row = { name, from, to, before, after, adds: 0, replaces: 0, lost: [] };
  if (!before) return { ...row, kind: from ? 'unfetched' : 'new' };

  const [added, replaced] = await Promise.all([
    walk(repository, [after], [before]),
    walk(repository, [before], [after]),
  ]);
  const rewrittenFrom: Oid[] = [];
  for (const { state, effects } of readJournal(repository)) {
    const old = state === 'applied' && effectsOf(effects, 'ref').find((effect) => effect.name === name)?.from;
    if (old && (await store.info(old))) rewrittenFrom.push(old);
  }
  const unseen = await describeAll(store, await walk(repository, [before], [after, ...rewrittenFrom]), call);
  const twins = unseen.length ? await pairUp(store, unseen, await describeAll(store, added, call)) : new Map();
  const lost = unseen.flatMap(({ oid, subject, author }) =>
    twins.has(oid) ? [] : [{ oid, subject, author: author.name }],
  );
  if (isBranch(name) && !added.length && lost.length === replaced.length) return null;
  const kind = replaced.length || isTag(name) ? 'replaces' : 'adds';
  return { ...row, kind, adds: added.length, replaces: replaced.length, lost };
}

/** A lease can only be given as an argument, and a command line on Windows ends at 32,767 characters. */
const longestCommand = process.platform === 'win32' ? 28_000 : 500_000;

const leaseOf = ({ name, from }: Push): string => `--force-with-lease=${name}:${from ?? ''}`;
const refspecOf = ({ name, to }: Push): string => `${to}:${name}`;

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

/**
 * Pushes only if the server still has exactly what the user saw. That is all or nothing, unless there are too many refs
 * for one command: a failure then says how far it got.
 */
export async function publish(
  session: Session,
  remote: string,
  pushes: Push[],
  call: CallContext,
  room = longestCommand,
): Promise<void> {
  const { repository } = session;
  const { refs } = await session.snapshot(true);
  for (const { name, to } of pushes) if (valueOf(refs, name) !== to) throw refMoved(name);
  const batches = batchesOf(pushes, room);
  if (batches.length > 1) {
    const server = await askServer(repository, remote, call);
    const stale = pushes.filter(({ name, from }) => (server.get(name) ?? null) !== from);
    if (stale.length) throw pushedMeanwhile(remote, stale);
  }
  const done: Push[] = [];
  try {
    for (const batch of batches) {
      // Not every server has atomic pushes, and one ref needs none.
      const options = [...(batch.length > 1 ? ['--atomic'] : []), '--porcelain', '--progress', '--no-follow-tags'];
      const args = ['push', ...options, ...batch.map(leaseOf), '--', remote, ...batch.map(refspecOf)];
      const { code, stdout, stderr } = await overNetwork(repository.git, args, `Publishing to ${remote}`, call);
      if (code) throw pushFailure(remote, stdout.toString(), stderr);
      done.push(...batch);
    }
  } catch (error) {
    if (!done.length) throw error;
    throw new Refusal(
      'partly-published',
      `There were too many branches and tags for one push, and ${done.length} of ${pushes.length} are published. ` +
        `For the rest: ${problemOf(error).message}`,
      'Choose "See what to publish" again, which lists what is left.',
    );
  } finally {
    if (done.length) await record(repository, remote, done);
  }
}

async function record(repository: Repository, remote: string, pushes: Push[]): Promise<void> {
  const names = listOf(pushes.map(({ name }) => shortRef(name)));
  const what = `${count(pushes.length, 'branch or tag', 'branches and tags')} pushed to ${remote}`;
  try {
    await exclusively(repository, async () => recordFinal(repository, `Publish ${names} to ${remote}`, what));
  } catch (error) {
    const message = `${what}, but the Timeline could not note it. ${problemOf(error).message}`;
    throw new Refusal('unrecorded', message, 'There is no need to publish that again.');
  }
}

function pushedMeanwhile(remote: string, stale: { name: string }[]): Refusal {
  return new Refusal(
    'pushed-meanwhile',
    `Someone changed ${listOf(stale.map(({ name }) => shortRef(name)))} on ${remote} since you looked. Nothing was overwritten.`,
    'Fetch, bring their commits across with Graft or Merge, then publish again.',
  );
}

function pushFailure(remote: string, report: string, stderr: string): Refusal {
  const rejected = [...report.matchAll(/^!\t\w*:(\S+)\t.*\((.*)\)$/gm)].map(([, name = '', why = '']) => ({
    name,
    why,
  }));
  const stale = rejected.filter(({ why }) => why === 'stale info');
  if (stale.length) return pushedMeanwhile(remote, stale);
  if (/does not support --atomic/.test(stderr)) {
    const message = `${remote} cannot change several branches or tags in one step. Nothing there was changed.`;
    return new Refusal('not-atomic', message, 'Tick and publish one at a time.');
  }
  // The connection broke after the server had been told what to do.
  if (/remote failed to report status|unexpected disconnect|RPC failed/.test(report + stderr)) {
    const message = `The connection to ${remote} broke, and the push may or may not have arrived. ${gist(stderr)}`;
    return new Refusal('push-unknown', message, 'Choose "See what to publish" again to find out.');
  }
  if (!rejected.length && !/failed to push some refs/.test(stderr)) return unreachable(stderr);
  return new Refusal(
    'push-refused',
    `The push to ${remote} was refused, and nothing there was changed. ${gist(stderr)}`,
    'A hook or the server’s settings may forbid replacing history. Ask whoever looks after it.',
  );
}
