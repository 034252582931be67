import {
  formatCommit,
  formatHeaders,
  type Header,
  isSigned,
  parseHeaders,
  survivingHeaders,
} from '../../git/objects/commit';
import { walk } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import { signsCommits, signsTags } from '../../git/signing/settings';
import { sign } from '../../git/signing/signer';
import { asOid, type Oid } from '../../model/git/oid';
import { isTag, type RefMove } from '../../model/git/refs';
import { noRewrite, type Rewrite } from '../../model/git/rewrite';
import type { Plan } from '../../model/plan/schema';
import { catchUpTargets } from '../../model/share/catch-up';
import { QuotedIds } from '../rules/quoted-ids';

/** Signs what a plan makes, where Git is set to. A signature is part of an object, so every new id changes once more. */
export async function signHistory(
  repository: Repository,
  snapshot: Snapshot,
  { moves }: Rewrite,
  plan: Plan,
): Promise<Rewrite> {
  const { config } = snapshot;
  if (!signsCommits(config) && !signsTags(config)) return noRewrite;
  const signed = signsCommits(config)
    ? await signCommits(repository, snapshot, moves, catchUpTargets(plan))
    : new Map<Oid, Oid>();
  const final: RefMove[] = [];
  for (const { name, to: from } of moves) {
    // A tag that comes from the server must stay the server's.
    if (plan.catchUp?.tags.some(({ object }) => object === from)) continue;
    const to = from && (isTag(name) ? await signTag(repository, snapshot, signed, from) : (signed.get(from) ?? from));
    final.push({ name, from, to });
  }
  return { ...noRewrite, commits: signed, moves: final };
}

async function signCommits(
  repository: Repository,
  snapshot: Snapshot,
  moves: readonly RefMove[],
  fromServer: readonly Oid[],
): Promise<Map<Oid, Oid>> {
  const { store } = repository;
  const { all, head } = snapshot.refs;
  const existing = [head, ...fromServer, ...[...all.values()].map(({ commit }) => commit)].flatMap((oid) => oid ?? []);
  const made = (
    await walk(
      repository,
      moves.flatMap(({ to }) => to ?? []),
      existing,
    )
  ).reverse();
  const quoted = new QuotedIds(made.map(({ oid }) => oid));
  const header = store.emptyTree.length === 64 ? 'gpgsig-sha256' : 'gpgsig';
  const signed = new Map<Oid, Oid>();
  for (const { oid } of made) {
    const commit = await store.commit(oid);
    const parents = commit.parents.map((parent) => signed.get(parent) ?? parent);
    // Brought in from elsewhere as it is, with its own signature.
    if (isSigned(commit) && parents.join() === commit.parents.join()) continue;
    const message = quoted.update(commit.message, (old) => signed.get(old));
    const bare = { ...commit, parents, message, headers: survivingHeaders(commit.headers, parents) };
    const signature = await sign(repository, snapshot, formatCommit(bare));
    signed.set(oid, store.writeCommit({ ...bare, headers: [...bare.headers, [header, signature.trimEnd()]] }));
  }
  return signed;
}

async function signTag(repository: Repository, snapshot: Snapshot, signed: Map<Oid, Oid>, oid: Oid): Promise<Oid> {
  const { store } = repository;
  if ((await store.info(oid))?.type !== 'tag') return signed.get(oid) ?? oid;
  const { headers, message } = parseHeaders(await store.read(oid, 'tag'));
  // Only a tag that was not rewritten still has a signature.
  if (/^-----BEGIN [A-Z ]+-----$/m.test(message)) return oid;
  const object = await signTag(repository, snapshot, signed, asOid(new Map(headers).get('object')));
  const pointed = headers.map(([name, value]): Header => [name, name === 'object' ? object : value]);
  if (!signsTags(snapshot.config)) return store.write('tag', formatHeaders(pointed, message));
  const payload = formatHeaders(pointed, message.replace(/([^\n])$/, '$1\n'));
  return store.write('tag', Buffer.concat([payload, Buffer.from(await sign(repository, snapshot, payload))]));
}
