import type { Oid } from './oid';

export interface GraphNode {
  oid: Oid;
  parents: Oid[];
}

/** Commits and their ancestors, as far as they are among `nodes`. */
export function ancestorsIn(nodes: ReadonlyMap<Oid, Pick<GraphNode, 'parents'>>, ...tips: Oid[]): Set<Oid> {
  const found = new Set(tips.filter((oid) => nodes.has(oid)));
  for (const commit of found)
    for (const parent of nodes.get(commit)?.parents ?? []) if (nodes.has(parent)) found.add(parent);
  return found;
}

/** Commits and those of `nodes`, which has children first, that are built on one of them. */
export function withDescendants(nodes: readonly GraphNode[], commits: Iterable<Oid>): Set<Oid> {
  const found = new Set(commits);
  for (const { oid, parents } of [...nodes].reverse()) if (parents.some((parent) => found.has(parent))) found.add(oid);
  return found;
}
