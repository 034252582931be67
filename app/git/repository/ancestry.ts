import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { GraphNode } from '../../model/git/graph';
import { asOid, isOid, type Oid } from '../../model/git/oid';
import type { Repository } from './repository';

/** The commits that `tips` reach and `not` do not, children first. New commits can be named too. */
export async function walk(
  repository: Repository,
  tips: readonly Oid[],
  not: readonly Oid[] = [],
  options: string[] = ['--topo-order'],
  signal?: AbortSignal,
): Promise<GraphNode[]> {
  if (!tips.length) return [];
  const git = await repository.store.gitFor([...tips, ...not]);
  const input = [...tips, ...not.map((oid) => `^${oid}`), ''].join('\n');
  const lines = await git.lines(['rev-list', '--parents', '--stdin', ...options], { input, signal });
  return lines.map((line) => {
    const [oid, ...parents] = line.split(' ');
    return { oid: asOid(oid), parents: parents.map(asOid) };
  });
}

/** `walk`, for ids from a record, whose commits Git may have collected since. */
export async function walkPresent(
  repository: Repository,
  tips: readonly Oid[],
  not: readonly Oid[] = [],
  signal?: AbortSignal,
): Promise<GraphNode[]> {
  const present = async (oids: readonly Oid[]): Promise<Oid[]> => {
    const distinct = [...new Set(oids)];
    const found = await Promise.all(distinct.map((oid) => repository.store.info(oid)));
    return distinct.filter((_, n) => found[n]);
  };
  return walk(repository, await present(tips), await present(not), undefined, signal);
}

export async function mergeBase(repository: Repository, a: Oid, b: Oid): Promise<Oid | null> {
  const base = await (await repository.store.gitFor([a, b])).text(['merge-base', a, b], { expect: [0, 1] });
  return isOid(base) ? base : null;
}

/** The merge base of a range's two ends, where the range itself shows it: it stands on just one commit. */
export function onlyFork(repository: Repository, range: readonly GraphNode[]): Oid | null {
  const below = new Set(range.flatMap(({ parents }) => parents));
  for (const { oid } of range) below.delete(oid);
  const [fork = null] = below;
  return below.size === 1 && !shallowBoundary(repository).length ? fork : null;
}

export async function isAncestor(repository: Repository, ancestor: Oid, of: Oid): Promise<boolean> {
  if (ancestor === of) return true;
  const git = await repository.store.gitFor([ancestor, of]);
  return (await git.run(['merge-base', '--is-ancestor', ancestor, of], { expect: [0, 1] })).code === 0;
}

/** The oldest commits of a shallow clone. Their parents are absent, so they must never be rewritten. */
export function shallowBoundary(repository: Repository): Oid[] {
  const file = join(repository.location.commonDir, 'shallow');
  return existsSync(file) ? readFileSync(file, 'latin1').split('\n').filter(isOid) : [];
}
