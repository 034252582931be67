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
