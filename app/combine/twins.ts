import { commitInfo, type CommitInfo } from '../history/commit-info';
import type { Oid } from '../objects/oid';
import type { ObjectStore } from '../objects/store';
import type { Task } from '../preview/types';
import type { GraphNode } from '../repository/ancestry';
import { inBatches } from '../rules/batches';

export function describeAll(store: ObjectStore, nodes: GraphNode[], task: Task): Promise<CommitInfo[]> {
  return inBatches(store, nodes, task, 'Reading commits', ({ oid }) => commitInfo(store, oid));
}

/**
 * Finds what a commit became in a rewritten history. Every tool keeps the author's date; a rewrite may change the
 * author's name or the subject, but seldom both.
 */
function twinFinder(history: readonly CommitInfo[]): (commit: CommitInfo) => Oid | undefined {
  const byTime = new Map<number, CommitInfo[]>();
  for (const commit of history) byTime.set(commit.author.time, [...(byTime.get(commit.author.time) ?? []), commit]);
  return ({ author, subject }) => {
    const sameTime = byTime.get(author.time) ?? [];
    const reworded = sameTime.length === 1 && sameTime[0]?.author.email === author.email ? sameTime[0] : undefined;
    return (sameTime.find((other) => other.subject === subject) ?? reworded)?.oid;
  };
}

/** Old commits and their twins. Commits made in one second can share no twin, unless their subjects agree too. */
export function pairUp(old: readonly CommitInfo[], history: readonly CommitInfo[]): Map<Oid, Oid> {
  const [forth, back] = [twinFinder(history), twinFinder(old)];
  const byId = new Map(history.map((commit) => [commit.oid, commit]));
  return new Map(
    old.flatMap((commit) => {
      const oid = forth(commit);
      const twin = oid && byId.get(oid);
      return twin && (twin.subject === commit.subject || back(twin) === commit.oid)
        ? [[commit.oid, twin.oid] as const]
        : [];
    }),
  );
}
