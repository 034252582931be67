import { ancestorsIn, type GraphNode } from '../../model/git/graph';
import { asOid, type Oid } from '../../model/git/oid';
import { parseHeaders } from '../objects/commit';
import { walk } from '../repository/ancestry';
import type { Repository } from '../repository/repository';

/** Answers any number of questions about ranges from one walk, where asking Git would take a process for each. */
export class KnownGraph {
  /** Parents first. */
  private readonly nodes = new Map<Oid, GraphNode>();
  private readonly tips: Oid[] = [];

  /** `expected` are commits that will be asked about, which the first question then reads too. */
  constructor(
    private readonly repository: Repository,
    private expected: readonly Oid[],
    private readonly signal?: AbortSignal,
  ) {}

  /** The commits that `tips` reach and `not` do not, children first. Those that Git has collected are passed over. */
  async between(tips: readonly Oid[], not: readonly Oid[]): Promise<GraphNode[]> {
    const [ends, limits] = await Promise.all([this.commitsOf(tips), this.commitsOf(not)]);
    const unknown = [...ends, ...limits, ...(await this.commitsOf(this.expected))].filter(
      (oid) => !this.nodes.has(oid),
    );
    this.expected = [];
    for (const node of (await walk(this.repository, unknown, this.tips, undefined, this.signal)).reverse())
      this.nodes.set(node.oid, node);
    this.tips.push(...unknown);
    const [reached, beneath] = [ancestorsIn(this.nodes, ...ends), ancestorsIn(this.nodes, ...limits)];
    return [...this.nodes.values()].filter(({ oid }) => reached.has(oid) && !beneath.has(oid)).reverse();
  }

  private async commitsOf(oids: readonly Oid[]): Promise<Oid[]> {
    const { store } = this.repository;
    const peel = async (oid: Oid): Promise<Oid[]> => {
      const type = this.nodes.has(oid) ? 'commit' : (await store.info(oid))?.type;
      if (type !== 'tag') return type === 'commit' ? [oid] : [];
      return peel(asOid(parseHeaders(await store.read(oid, 'tag')).headers[0]?.[1]));
    };
    return (await Promise.all([...new Set(oids)].map(peel))).flat();
  }
}
