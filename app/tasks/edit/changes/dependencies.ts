import { diffTrees } from '../../../git/objects/tree-walk';
import type { Repository } from '../../../git/repository/repository';
import type { FileChange } from '../../../model/git/changes';
import type { GraphNode } from '../../../model/git/graph';
import type { Oid } from '../../../model/git/oid';
import { hunksOf, touches, type Hunk } from './hunks';

/** Lines of one version of a file that a commit wrote. */
interface Claim {
  start: number;
  end: number;
  commit: Oid;
}

const mostCommits = 1000;
const mostFileChanges = 5000;

/**
 * For each commit of a range, the commits that it needs: those that wrote the lines it changes or lines next to them,
 * or that made the file. Null for a range too large to work that out at once.
 */
export async function findDependencies(
  repository: Repository,
  range: GraphNode[],
  signal?: AbortSignal,
): Promise<[Oid, Oid[]][] | null> {
  const { store } = repository;
  const commits = range.filter(({ parents }) => parents.length < 2).reverse();
  if (commits.length > mostCommits) return null;
  const changes: (FileChange & { commit: Oid })[] = [];
  for (const { oid, parents } of commits) {
    for (const change of await diffTrees(store, await store.treeOf(parents[0]), await store.treeOf(oid)))
      changes.push({ ...change, commit: oid });
  }
  // A file that only one commit touches ties nothing together, and most are such.
  const touched = new Map<string, number>();
  for (const { path } of changes) touched.set(path, (touched.get(path) ?? 0) + 1);
  const shared = changes.filter(({ path }) => touched.get(path) !== 1);
  const edits = shared.filter(({ from, to }) => from && to);
  if (edits.length > mostFileChanges) return null;
  const hunks = new Map((await hunksOf(repository, edits, signal)).map((found, n) => [edits[n], found]));

  const claims = new Map<string, Claim[]>();
  const needs = new Map<Oid, Set<Oid>>(commits.map(({ oid }) => [oid, new Set()]));
  for (const change of shared) {
    const { path, from, to, commit } = change;
    const earlier = claims.get(`${from?.oid} ${path}`) ?? [];
    const own = hunks.get(change);
    for (const { start, end, commit: other } of earlier) {
      if (!own || own.some(({ oldStart, oldCount }) => touches(start, end, oldStart, oldStart + oldCount)))
        needs.get(commit)?.add(other);
    }
    const now = own
      ? [
          ...earlier.map((claim) => ({ ...claim, start: moved(claim.start, own), end: moved(claim.end, own) })),
          ...own.map(({ newStart, newCount }) => ({ start: newStart, end: newStart + newCount, commit })),
        ]
      : [{ start: -Infinity, end: Infinity, commit }];
    claims.set(`${to?.oid} ${path}`, now);
  }
  return Array.from(needs, ([commit, others]) => [commit, [...others]]);
}

/** Where a line is after some hunks. One that they replace goes to the start of what replaces it. */
function moved(line: number, hunks: Hunk[]): number {
  const last = hunks.findLast(({ oldStart }) => oldStart < line);
  if (!last) return line;
  const past = line - last.oldStart - last.oldCount;
  return past < 0 ? last.newStart : last.newStart + last.newCount + past;
}
