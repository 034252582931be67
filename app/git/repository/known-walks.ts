import { LRUCache } from 'lru-cache';
import type { GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { shallowBoundary, walk } from './ancestry';
import type { Repository } from './repository';

const known = new WeakMap<Repository, LRUCache<string, Promise<GraphNode[]>>>();

/** `walk`, for those that every preview repeats. The answer is shared: do not change it. */
export function knownWalk(repository: Repository, tips: Oid[], not: Oid[], options?: string[]): Promise<GraphNode[]> {
  const walks = known.get(repository) ?? new LRUCache({ max: 16 });
  known.set(repository, walks);
  // Only deepening a shallow clone can change what lies under a commit.
  const key = JSON.stringify([tips, not, options, shallowBoundary(repository)]);
  const nodes = walks.get(key) ?? walk(repository, tips, not, options);
  walks.set(key, nodes);
  nodes.catch(() => walks.delete(key));
  return nodes;
}
