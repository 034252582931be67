import { LRUCache } from 'lru-cache';
import type { Oid } from '../objects/oid';
import { walk, type GraphNode } from '../repository/ancestry';
import type { Repository } from '../repository/repository';
import { Lanes } from './lanes';

export interface Graph {
  /** Newest first. */
  nodes: GraphNode[];
  lanes: Lanes;
}

/** The history under some tips, real or previewed, kept for paging through. */
export class Graphs {
  private readonly known = new LRUCache<string, Promise<Graph>>({ max: 3 });

  constructor(private readonly repository: Repository) {}

  get(tips: Oid[], trunk: Oid | null): Promise<Graph> {
    const key = `${trunk} ${tips.join()}`;
    const graph =
      this.known.get(key) ??
      walk(this.repository, tips, [], ['--author-date-order']).then((nodes) => ({
        nodes,
        lanes: new Lanes(nodes, trunk),
      }));
    this.known.set(key, graph);
    graph.catch(() => this.known.delete(key));
    return graph;
  }
}
