import { groupBy } from '../../model/collections/groups';
import type { GraphNode } from '../../model/git/graph';
import { parseIdentity } from '../../model/git/identity';
import type { Oid } from '../../model/git/oid';
import { namePart } from '../../model/git/paths';
import type { CallContext } from '../../model/host/call';
import { inBatches } from '../objects/batches';
import type { ObjectStore } from '../objects/store';
import { diffTrees } from '../objects/tree-walk';
import { commitInfo, type CommitInfo } from './commit-info';

export function describeAll(store: ObjectStore, nodes: GraphNode[], call: CallContext): Promise<CommitInfo[]> {
  return inBatches(store, nodes, call, 'Reading commits', ({ oid }) => commitInfo(store, oid));
}

function byAuthorDate(commits: readonly CommitInfo[]): Map<number, CommitInfo[]> {
  return groupBy(commits, ({ author }) => author.time);
}

function isPartlyAlike(old: string, now: string): boolean {
  const [had, has] = [new Set(old.split(' ')), now.split(' ')];
  return has.filter((word) => had.has(word)).length * 2 >= has.length;
}

/**
 * Finds what old commits became in a rewritten history. Every tool keeps the author's date, so that and the subject
 * decide. A reworded commit must be the only one of its second on both sides, by the same author, in the same files.
 * Where only part of its subject was replaced, some of its files may have been removed or moved as well.
 */
export async function pairUp(
  store: ObjectStore,
  old: readonly CommitInfo[],
  history: readonly CommitInfo[],
): Promise<Map<Oid, Oid>> {
  const touched = async ({ oid, parents }: CommitInfo): Promise<string[]> => {
    const parent = parents[0] && (await store.info(parents[0])) ? parents[0] : null;
    return (await diffTrees(store, await store.treeOf(parent), await store.treeOf(oid))).map(({ path }) => path);
  };
  const isInSameFiles = async (commit: CommitInfo, twin: CommitInfo): Promise<boolean> => {
    const [had, has] = [await touched(commit), await touched(twin)];
    if (had.join('\0') === has.join('\0')) return true;
    const names = new Set(had.map(namePart));
    // A clean-up adds .gitignore and .gitattributes.
    const own = has.map(namePart).filter((name) => !name.startsWith('.git'));
    return isPartlyAlike(commit.subject, twin.subject) && own.length > 0 && own.every((name) => names.has(name));
  };
  const [before, after] = [byAuthorDate(old), byAuthorDate(history)];
  const twins = new Map<Oid, Oid>();
  for (const commit of old) {
    const { time, email } = commit.author;
    const candidates = after.get(time) ?? [];
    const namesake = candidates.findIndex(({ subject }) => subject === commit.subject);
    const only = candidates.length === 1 && before.get(time)?.length === 1 ? candidates[0] : undefined;
    const isReworded = namesake < 0 && only?.author.email === email && (await isInSameFiles(commit, only));
    // Taken out, so that no commit stands for two.
    const [twin] = namesake >= 0 ? candidates.splice(namesake, 1) : isReworded ? [only] : [];
    if (twin) twins.set(commit.oid, twin.oid);
  }
  return twins;
}

/** The old commits that were committed after their twins. A rewrite comes later, so these were changed since it. */
export async function amendedSince(store: ObjectStore, twins: ReadonlyMap<Oid, Oid>): Promise<Set<Oid>> {
  const timeOf = async (oid: Oid): Promise<number> => parseIdentity((await store.commit(oid)).committer).time;
  const amended = new Set<Oid>();
  for (const [old, twin] of twins) if ((await timeOf(old)) > (await timeOf(twin))) amended.add(old);
  return amended;
}
