import { requireTip } from '../../engine/plans/create';
import type { Session } from '../../engine/session';
import type { CommitInfo } from '../../git/history/commit-info';
import { describeAll } from '../../git/history/twins';
import { mergeBase, walk } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { isBranch, isRemote, isTag, type Ref } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { count, shortId, shortRef } from '../../model/text/show';
import { verifyTag, type Verdict } from './verify-tag';

export interface Side {
  total: number;
  /** The newest of them. */
  commits: CommitInfo[];
}

export interface Comparison {
  /** Where the two parted. Null if they have nothing in common. */
  fork: Oid | null;
  onlyFirst: Side;
  onlySecond: Side;
}

export interface MergeFacts extends Comparison {
  subject: string;
  /** What comes in, for the end of the message. */
  summary: string;
  signature: Verdict | null;
  /** The upstream is being merged into a topic. */
  isBackMerge: boolean;
  /** For an untagged commit: the nearest release before it that the branch lacks. */
  release: Release | null;
}

export interface Release {
  name: string;
  commit: Oid;
  behind: number;
}

const mostListed = 500;
const mostSummarized = 20;
const trunk = /^refs\/(heads|remotes\/[^/]+)\/(main|master|trunk|develop)$/;

export async function compare(repository: Repository, first: Oid, second: Oid, call: CallContext): Promise<Comparison> {
  const only = async (tip: Oid, not: Oid): Promise<Side> => {
    const nodes = await walk(repository, [tip], [not]);
    return { total: nodes.length, commits: await describeAll(repository.store, nodes.slice(0, mostListed), call) };
  };
  const [fork, onlyFirst, onlySecond] = await Promise.all([
    mergeBase(repository, first, second),
    only(first, second),
    only(second, first),
  ]);
  return { fork, onlyFirst, onlySecond };
}

/** What to know before merging `other`, which the user chose by `name`, into a branch. */
export async function mergeFacts(
  session: Session,
  branch: string,
  other: Oid,
  name: string | undefined,
  call: CallContext,
): Promise<MergeFacts> {
  const { repository } = session;
  const { refs } = await session.snapshot();
  const tip = requireTip(refs, branch);
  const comparison = await compare(repository, tip, other, call);
  const { onlyFirst, onlySecond } = comparison;
  const ref = name ? refs.all.get(name) : undefined;
  const what = !name ? `commit ${shortId(other)}` : `${isTag(name) ? 'tag' : 'branch'} '${shortRef(name)}'`;
  const listed = onlySecond.commits.filter(({ parents }) => parents.length < 2).slice(0, mostSummarized);
  const more = onlySecond.total - listed.length;
  const upstream = refs.all.get(branch)?.upstream;
  const isOwnCopy = !!name && isRemote(name) && name.endsWith(`/${shortRef(branch)}`);
  const trunks = [...refs.all.values()].filter((each) => each.name === upstream || trunk.test(each.name));
  const isUpstream =
    name && !isTag(name) ? trunks.some((each) => each.name === name) : await reaches(repository, trunks, other);
  return {
    ...comparison,
    subject: `Merge ${what} into ${shortRef(branch)}`,
    summary: [
      `Brings in ${count(onlySecond.total, 'commit')}:`,
      ...listed.map(({ subject }) => `  ${subject}`),
      ...(more ? [`  and ${more} more`] : []),
    ].join('\n'),
    signature: ref && isTag(ref.name) ? await verifyTag(repository, ref.oid) : null,
    isBackMerge: isBranch(branch) && !trunk.test(branch) && !isOwnCopy && isUpstream && onlyFirst.total > 0,
    release: await nearestRelease(session, other, tip),
  };
}

async function reaches(repository: Repository, refs: Ref[], commit: Oid): Promise<boolean> {
  return !(
    await walk(
      repository,
      [commit],
      refs.map(({ oid }) => oid),
      ['--max-count=1'],
    )
  ).length;
}

/** Null if the commit is tagged itself. A release is an annotated tag, or any tag with a number in its name. */
export async function nearestRelease(session: Session, commit: Oid, tip: Oid): Promise<Release | null> {
  const tags = [...(await session.snapshot()).refs.all.values()].filter(({ name }) => isTag(name));
  if (tags.some((tag) => tag.commit === commit)) return null;
  const releases = new Map(
    tags.filter((tag) => tag.oid !== tag.commit || /\d/.test(tag.name)).map((tag) => [tag.commit, tag.name]),
  );
  const found = (await walk(session.repository, [commit], [tip], ['--date-order'])).find(({ oid }) =>
    releases.has(oid),
  );
  const name = found && releases.get(found.oid);
  if (!found || !name) return null;
  return { name, commit: found.oid, behind: (await walk(session.repository, [commit], [found.oid])).length };
}
