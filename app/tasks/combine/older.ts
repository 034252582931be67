import { existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { packUp, unpack } from '../../engine/joins/packs';
import { sharedCommits } from '../../engine/joins/past';
import { requireWholeHistory } from '../../engine/plans/rescope';
import type { Session } from '../../engine/session';
import { followingTips } from '../../git/history/history';
import { shallowBoundary, walk } from '../../git/repository/ancestry';
import { lfsContentOf, lfsFolder } from '../../git/repository/lfs';
import { gist, overNetwork, unreachable, withoutSecrets } from '../../git/repository/network';
import { findCommit, readRefs } from '../../git/repository/refs';
import { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { isBranch, isTag } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { Refusal } from '../../model/refusals/refusal';
import type { Older } from '../../model/rules/schema';
import { removeFolder } from '../../system/remove';

/** As Git tells them apart: a colon before any slash, other than a drive letter's. */
export const isAddress = (source: string): boolean => /^[^/\\]{2,}:/.test(source) && !existsSync(source);

/** Reads a folder, bundle or URL, writing to neither repository. `at` is its HEAD, or the given revision. */
export async function readOlder(
  session: Session,
  source: string,
  call: CallContext,
  revision?: string,
): Promise<{ older: Older; at: Oid }> {
  const { repository } = session;
  requireWholeHistory(repository);
  const name = basename(withoutSecrets(source).replace(/[\\/]+\.git[\\/]*$/, '')).replace(/\.(git|bundle)$/, '');
  const isFolder = !isAddress(source) && !statSync(source, { throwIfNoEntry: false })?.isFile();
  const path = isFolder ? source : await clone(repository, source, call);
  const other = await Repository.open(path, false);
  try {
    requireJoinable(repository, other, name);
    const { all, current, head } = await readRefs(other);
    const refs = [...all.values()].flatMap(({ name, oid, commit }) =>
      commit && (isBranch(name) || isTag(name)) ? [{ name, oid, commit }] : [],
    );
    if (current === 'HEAD' && head) refs.push({ name: 'HEAD', oid: head, commit: head });
    // A bundle need not say what was checked out.
    const main = refs.find((ref) => ref.name === current) ?? refs[0];
    if (!main)
      throw new Refusal('no-commits', `${name} has no commits.`, 'Choose the repository with the older history.');
    const at = revision === undefined ? main.commit : await findCommit(other, revision);
    if (!at) {
      throw new Refusal(
        'unknown-ref',
        `${name} has no branch, tag or commit "${revision}".`,
        'Check the spelling there.',
      );
    }

    call.progress?.({ doing: `Reading ${name}` });
    const pack = await packUp(repository.store, other.git, name, [at, ...refs.map(({ oid }) => oid)], call.signal);
    await unpack(repository.store, pack);
    const own = followingTips((await session.snapshot()).refs).map(({ commit }) => commit);
    const { commits } = await session.previewer.rewriter.history(own, call);
    if ((await walk(repository, [at])).some(({ oid }) => commits.has(oid))) throw sharedCommits(name);
    const ids = await lfsContentOf(repository, [at, ...refs.map(({ commit }) => commit)], call);
    const lfs = { folder: isFolder ? lfsFolder(other, await other.config()) : null, ids };
    const leftBehind = leftBehindIn(other, [...all.keys()]);
    const more = { ...(ids.length > 0 && { lfs }), ...(leftBehind.length > 0 && { leftBehind }) };
    return { older: { name, pack, current: main.name, refs, ...more }, at };
  } finally {
    await other.close();
    if (!isFolder) removeFolder(path);
  }
}

function leftBehindIn({ location }: Repository, names: string[]): NonNullable<Older['leftBehind']> {
  const has = (prefix: string): boolean => names.some((name) => name.startsWith(prefix));
  const hasGrafts = has('refs/replace/') || existsSync(join(location.commonDir, 'info', 'grafts'));
  return [...(hasGrafts ? (['grafts'] as const) : []), ...(has('refs/notes/') ? (['notes'] as const) : [])];
}

async function clone({ git, scratch }: Repository, source: string, call: CallContext): Promise<string> {
  const folder = scratch.folder('older');
  const args = [
    'clone',
    '--bare',
    '--progress',
    '--template=',
    '--',
    isAddress(source) ? source : resolve(source),
    folder,
  ];
  const { code, stderr } = await overNetwork(git, args, 'Fetching the older repository', call);
  if (!code) return folder;
  if (isAddress(source)) throw unreachable(stderr);
  throw new Refusal(
    'not-a-repository',
    `${source} is not a complete Git bundle. ${gist(stderr)}`,
    'Choose a repository’s folder, or a file made with "git bundle create FILE --all".',
  );
}

function requireJoinable(own: Repository, other: Repository, name: string): void {
  if (own.location.commonDir === other.location.commonDir) {
    const message = `${name} is this very repository, or a folder inside it.`;
    throw new Refusal('same-repository', message, 'Choose the repository with the older history.');
  }
  const [ours, theirs] = [own, other].map(({ store }) => (store.emptyTree.length === 64 ? 'SHA-256' : 'SHA-1'));
  if (ours !== theirs) {
    throw new Refusal(
      'hash-formats',
      `${name} uses ${theirs} ids and this repository uses ${ours}. Git cannot mix the two.`,
      `Copy it into a new ${ours} repository with "git fast-export --all" and "git fast-import", then splice that.`,
    );
  }
  if (shallowBoundary(other).length) {
    throw new Refusal(
      'shallow',
      `${name} is a shallow clone: its first commits are missing.`,
      'Run "git fetch --unshallow" there.',
    );
  }
}
