import type { Session } from '../api/session';
import { exclusively } from '../apply/transaction';
import { describeAll, pairUp } from '../combine/twins';
import { readJournal } from '../journal/journal';
import { effectsOf } from '../journal/schema';
import { recordFinal } from '../journal/undo';
import { isOid, type Oid } from '../objects/oid';
import { refMoved } from '../preview/moves';
import type { Task } from '../preview/types';
import { Refusal } from '../refusal';
import { walk } from '../repository/ancestry';
import { findCommit, isBranch, isOldHistory, isTag, valueOf, type Ref } from '../repository/refs';
import type { Repository } from '../repository/repository';
import { toRaw } from '../text/raw';
import { count, listOf, shortRef } from '../text/show';
import { gist, overNetwork, unreachable } from './network';

/** `from` is what the server had when the user looked, and is the lease. */
export interface Push {
  name: string;
  from: Oid | null;
  to: Oid;
}

export interface Outgoing extends Push {
  /** `unfetched`: the server has something there that this computer has never seen. */
  kind: 'new' | 'adds' | 'replaces' | 'unfetched';
  /** The commits that the two lead to. */
  before: Oid | null;
  after: Oid;
  adds: number;
  replaces: number;
  /** Commits on the server that are neither here in another form, nor were rewritten here: someone's new work. */
  lost: { oid: Oid; subject: string; author: string }[];
}

/** Asks the server what it has, and lists the branches and tags that differ from it. */
export async function reviewPublish(session: Session, remote: string, task: Task): Promise<Outgoing[]> {
  const { repository } = session;
  const url = await repository.git.text(['remote', 'get-url', '--push', '--', remote]);
  const args = ['ls-remote', '--heads', '--tags', '--', url];
  const { code, stdout, stderr } = await overNetwork(repository.git, args, `Asking ${remote}`, task);
  if (code) throw unreachable(stderr);
  const server = new Map<string | undefined, Oid>();
  for (const [oid, name] of toRaw(stdout)
    .split('\n')
    .map((line) => line.split('\t')))
    if (isOid(oid)) server.set(name, oid);

  const outgoing: Outgoing[] = [];
  for (const ref of (await session.snapshot()).refs.all.values()) {
    const from = server.get(ref.name) ?? null;
    if (from === ref.oid || !(isTag(ref.name) || (isBranch(ref.name) && !isOldHistory(ref.name)))) continue;
    const row = await describe(repository, ref, from, task);
    if (row) outgoing.push(row);
  }
  return outgoing;
}

/** Null for a branch that is only behind the server's. */
async function describe(repository: Repository, ref: Ref, from: Oid | null, task: Task): Promise<Outgoing | null> {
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
  const unseen = await describeAll(store, await walk(repository, [before], [after, ...rewrittenFrom]), task);
  const twins = unseen.length ? await pairUp(store, unseen, await describeAll(store, added, task)) : new Map();
  const lost = unseen.flatMap(({ oid, subject, author }) =>
    twins.has(oid) ? [] : [{ oid, subject, author: author.name }],
  );
  if (isBranch(name) && !added.length && lost.length === replaced.length) return null;
  const kind = replaced.length || isTag(name) ? 'replaces' : 'adds';
  return { ...row, kind, adds: added.length, replaces: replaced.length, lost };
}

/** Pushes all or nothing, and only if the server still has exactly what the user saw. */
export async function publish(session: Session, remote: string, pushes: Push[], task: Task): Promise<void> {
  const { repository } = session;
  const { refs } = await session.snapshot(true);
  for (const { name, to } of pushes) if (valueOf(refs, name) !== to) throw refMoved(name);
  const args = [
    ...['push', '--atomic', '--porcelain', '--progress', '--no-follow-tags'],
    ...pushes.map(({ name, from }) => `--force-with-lease=${name}:${from ?? ''}`),
    ...['--', remote, ...pushes.map(({ name, to }) => `${to}:${name}`)],
  ];
  const { code, stdout, stderr } = await overNetwork(repository.git, args, `Publishing to ${remote}`, task);
  if (code) throw pushFailure(remote, stdout.toString(), stderr);
  const names = listOf(pushes.map(({ name }) => shortRef(name)));
  const what = `${count(pushes.length, 'branch or tag', 'branches and tags')} pushed to ${remote}`;
  await exclusively(repository, async () => recordFinal(repository, `Publish ${names} to ${remote}`, what));
}

function pushFailure(remote: string, report: string, stderr: string): Refusal {
  const rejected = [...report.matchAll(/^!\t\w*:(\S+)\t.*\((.*)\)$/gm)].map(([, name = '', why = '']) => ({
    name,
    why,
  }));
  const stale = rejected.filter(({ why }) => why === 'stale info').map(({ name }) => shortRef(name));
  if (stale.length) {
    return new Refusal(
      'pushed-meanwhile',
      `Someone changed ${listOf(stale)} on ${remote} since you looked. Nothing was overwritten.`,
      'Fetch, bring their commits across with Graft or Merge, then publish again.',
    );
  }
  if (!rejected.length && !/--atomic|failed to push some refs/.test(stderr)) return unreachable(stderr);
  return new Refusal(
    'push-refused',
    `The push to ${remote} was refused, and nothing there was changed. ${gist(stderr)}`,
    'A hook or the server’s settings may forbid replacing history. Ask whoever looks after it.',
  );
}
