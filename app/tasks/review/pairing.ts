import { createHash } from 'node:crypto';
import type { CommitInfo } from '../../git/history/commit-info';
import { addTo, groupBy } from '../../model/collections/groups';
import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import type { Patches } from './patches';

/** An old commit, and a new one that holds its change or a part of it. */
export type Link = [from: Oid, to: Oid];

interface Candidate extends CommitInfo {
  /** Stands for the whole patch. */
  digest: string;
  /** Its changed lines that say something, each with its path. */
  lines: Set<string>;
}

/** The share of a commit's changed lines that another must have, to count as holding its change. */
const leastShare = 0.5;
const mostLinesPerCommit = 2000;
/** A line that more commits than this change says nothing about which one is meant. */
const mostHolders = 50;

/** Works out which commits became which, for two histories that no plan connects. */
export async function pairCommits(
  patches: Patches,
  before: readonly CommitInfo[],
  after: readonly CommitInfo[],
  call: CallContext,
): Promise<Link[]> {
  if (!before.length || !after.length) return [];
  const read: Candidate[] = [];
  for (const commit of [...before, ...after]) {
    call.signal?.throwIfAborted();
    call.progress?.({ doing: 'Comparing', done: read.length, total: before.length + after.length });
    read.push(await candidate(patches, commit));
  }
  const [olds, news] = [read.slice(0, before.length), read.slice(before.length)];
  const links: Link[] = [];
  const paired = new Set<Candidate>();
  const link = (from: Candidate, to: Candidate): void => {
    links.push([from.oid, to.oid]);
    paired.add(from).add(to);
  };
  const free = (list: Candidate[]): Candidate[] => list.filter((each) => !paired.has(each));
  const pairBy = (keyOf: (commit: Candidate) => string, onlyIfUnique = false): void => {
    const [left, right] = [groupBy(free(olds), keyOf), groupBy(free(news), keyOf)];
    for (const [key, group] of left) {
      const others = right.get(key) ?? [];
      if (!key || (onlyIfUnique && group.length + others.length > 2)) continue;
      group.forEach((from, n) => others[n] && link(from, others[n]));
    }
  };
  const authorOf = ({ author }: Candidate): string => `${author.email} ${author.time}`;

  // The surest signs first. Git keeps the author's time through every kind of rewrite.
  pairBy((commit) => `${commit.digest} ${authorOf(commit)} ${commit.subject}`);
  pairBy(({ digest, subject }) => `${digest} ${subject}`);
  pairBy(({ digest }) => digest);
  pairBy((commit) => `${authorOf(commit)} ${commit.subject}`);
  const [amongOld, amongNew] = [holderFinder(olds), holderFinder(news)];
  for (const from of free(olds)) {
    const to = amongNew(from, (each) => !paired.has(each));
    if (to) link(from, to);
  }
  pairBy(authorOf, true);
  pairBy(({ subject }) => subject, true);

  // What is left may have been squashed into a commit, or split off from one, whose patch then changed.
  const [oldDigests, newDigests] = [
    new Set(olds.map(({ digest }) => digest)),
    new Set(news.map(({ digest }) => digest)),
  ];
  for (const from of free(olds)) {
    const to = amongNew(from, ({ digest }) => !oldDigests.has(digest));
    if (to) link(from, to);
  }
  for (const to of free(news)) {
    const from = amongOld(to, ({ digest }) => !newDigests.has(digest));
    if (from) link(from, to);
  }
  return links;
}

async function candidate(patches: Patches, commit: CommitInfo): Promise<Candidate> {
  const hash = createHash('sha256');
  const lines = new Set<string>();
  const files = await patches.filesOf(commit.oid);
  for (const change of files.values()) {
    const patch = await patches.patchOf(change);
    hash.update(`${change.path}\0${patch.join('')}\0`);
    // A line that a fixup removes was never in the squashed patch, so added lines count where there are any.
    const added = patch.filter((line) => line.startsWith('+'));
    for (const line of added.length ? added : patch) {
      if (lines.size < mostLinesPerCommit && /\w/.test(line)) lines.add(`${change.path}\0${line.trimEnd()}`);
    }
  }
  return { ...commit, digest: files.size ? hash.digest('hex') : '', lines };
}

/** Finds, among these commits, the one that holds most of another's changed lines. */
function holderFinder(
  commits: Candidate[],
): (commit: Candidate, isAllowed: (holder: Candidate) => boolean) => Candidate | undefined {
  const byLine = new Map<string, Candidate[]>();
  for (const commit of commits) for (const line of commit.lines) addTo(byLine, line, commit);
  return ({ lines }, isAllowed) => {
    const shared = new Map<Candidate, number>();
    for (const line of lines) {
      const holders = byLine.get(line) ?? [];
      if (holders.length > mostHolders) continue;
      for (const holder of holders.filter(isAllowed)) shared.set(holder, (shared.get(holder) ?? 0) + 1);
    }
    const [best] = [...shared].sort((a, b) => b[1] - a[1]);
    return best && best[1] >= lines.size * leastShare ? best[0] : undefined;
  };
}
