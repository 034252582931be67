import { LRUCache } from 'lru-cache';
import type { GraphNode } from '../../model/git/graph';
import type { Oid } from '../../model/git/oid';
import { Lanes } from '../../model/rows/lanes';
import { walk } from '../repository/ancestry';
import type { Repository } from '../repository/repository';

export interface Graph {
  /** Newest first. */
  nodes: GraphNode[];
  lanes: Lanes;
}

/** How many commits a first look takes in. */
export const firstLook = 300;

/** The history under some tips, real or previewed, kept for paging through. */
export class Graphs {
  private readonly known = new LRUCache<string, Promise<Graph>>({ max: 6 });

  constructor(private readonly repository: Repository) {}

  /** Reading all of a long history takes Git a second or more, so unless `whole`, this has only the newest commits. */
  get(tips: Oid[], trunk: Oid | null, whole: boolean): Promise<Graph> {
    const key = `${whole} ${trunk} ${tips.join()}`;
    const graph = this.known.get(key) ?? this.read(tips, trunk, whole);
    this.known.set(key, graph);
    graph.catch(() => this.known.delete(key));
    return graph;
  }

  private async read(tips: Oid[], trunk: Oid | null, whole: boolean): Promise<Graph> {
    const first = whole ? await this.get(tips, trunk, false) : null;
    if (first && first.nodes.length < firstLook) return first;
    const nodes = childrenFirst(await walk(this.repository, tips, [], whole ? [] : [`--max-count=${firstLook}`]));
    return {
      nodes,
      lanes: new Lanes(
        nodes.map(({ oid, parents }) => ({ key: oid, parents })),
        trunk,
      ),
    };
  }
}

/** Git lists by date, and can stop early, but a wrong clock then puts a commit before its child. Such a one waits. */
function childrenFirst(nodes: GraphNode[]): GraphNode[] {
  const children = new Map<Oid, number>();
  for (const { parents } of nodes) for (const parent of parents) children.set(parent, (children.get(parent) ?? 0) + 1);
  const waiting = new Map<Oid, GraphNode>();
  const ordered: GraphNode[] = [];
  for (const node of nodes) {
    if (children.get(node.oid)) waiting.set(node.oid, node);
    const ready = children.get(node.oid) ? [] : [node];
    for (const next of ready) {
      ordered.push(next);
      for (const parent of next.parents) {
        const left = (children.get(parent) ?? 1) - 1;
        children.set(parent, left);
        const released = left ? undefined : waiting.get(parent);
        if (released) ready.push(released);
      }
    }
  }
  return ordered;
}
